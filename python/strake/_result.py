"""A result folder, as arrays."""

import csv
import html
import io
import json
import os
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import InputError
from ._functions import Array
from ._library import FilePath

Table = dict[str, Array]
FORMAT = 1


def _unguarded(name: str) -> str:
    """Without the mark that keeps a spreadsheet from taking it for a formula."""
    return name[1:] if name.startswith(("'=", "'+", "'-", "'@")) else name


def _parse(content: bytes) -> Table:
    header, _, rows = content.partition(b"\n")
    names = next(csv.reader([header.decode()]), [])
    rows = rows[: rows.rfind(b"\n") + 1]  # a run that is going may be amid a row
    numbers = (
        np.loadtxt(io.BytesIO(rows), delimiter=",", ndmin=2) if rows else np.empty((0, len(names)))
    )
    return {
        _unguarded(name): column.copy()
        for name, column in zip(names, numbers.T, strict=True)
        if name not in ("format", "dimension")
    }


class Result:
    """What a run has left in its folder. `Result(folder)` reads any run's, the program's too.

    Each table is a dict of arrays, by the names of the file's columns. The files are read at once,
    so a later run into the folder does not change them. As a path, a result is its folder.
    """

    __module__ = "strake"

    def __init__(self, folder: FilePath) -> None:
        self.folder: Path = Path(folder).absolute()
        try:
            self.summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_bytes())
            """The contents of summary.json."""
            written_as = self.summary["format"]
        except (OSError, ValueError, TypeError, KeyError) as error:
            raise InputError(f"{folder} holds no summary.json of a run: {error}") from None
        if written_as != FORMAT:
            raise InputError(f"{folder} holds results of format {written_as}; use a newer strake")
        names = ["history.csv", "probes.csv", "integrals.csv", "total-forces.csv", "report.html"]
        for wall in self._walls.values():
            names += [wall["forces_file"], wall["surface_file"]]
        paths = {name: self.folder / name for name in names}
        self._files = {name: path.read_bytes() for name, path in paths.items() if path.is_file()}

    @property
    def status(self) -> str:
        """finished, interrupted, failed or running."""
        return self.summary["status"]

    @property
    def notes(self) -> list[str]:
        """Sentences on what did not stop the run but bears on its numbers."""
        return self.summary.get("notes", [])

    @cached_property
    def history(self) -> Table:
        """The step and the solver's effort over time."""
        return self._table("history.csv")

    @cached_property
    def forces(self) -> dict[str, Table]:
        """By wall: `time`, `cd`, `cl` and the rest of its force history."""
        return {name: self._table(wall["forces_file"]) for name, wall in self._walls.items()}

    @cached_property
    def total_forces(self) -> Table:
        """The same, summed over all walls."""
        if len(self._walls) == 1:
            return next(iter(self.forces.values()))
        return self._table("total-forces.csv") if self._walls else {}

    @cached_property
    def surfaces(self) -> dict[str, Table]:
        """By wall: `x`, `y`, `cp`, `cf` and more at its points, at the end."""
        return {name: self._table(wall["surface_file"]) for name, wall in self._walls.items()}

    @cached_property
    def probes(self) -> dict[str, Table]:
        """By probe: `time`, `rho`, `u`, `v`, [`w`,] `p`, `temperature`, `mach` and `vorticity`."""
        table = self._table("probes.csv") if self.summary.get("probes") else {}
        probes: dict[str, Table] = {}
        for column, values in table.items():
            name, mark, quantity = column.rpartition("_")
            if mark:
                probes.setdefault(name, {"time": table["time"]})[quantity] = values
        return probes

    @cached_property
    def integrals(self) -> Table:
        """`time`, and each integral by its name."""
        wanted = self.summary.get("integrals") or "integrals.csv" in self._files
        return self._table("integrals.csv") if wanted else {}

    def __fspath__(self) -> str:
        return os.fspath(self.folder)

    def __repr__(self) -> str:
        reached = f"time {self.summary.get('time', 0):g} after {self.summary.get('steps', 0)} steps"
        return f"<strake.Result {self.folder}: {self.status} at {reached}>"

    def _repr_html_(self) -> str | None:
        """The report, in a frame that keeps its styles out of the notebook."""
        if "report.html" not in self._files:
            return None
        page = html.escape(self._files["report.html"].decode())
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 80vh; border: 0"></iframe>'

    @property
    def _walls(self) -> dict[str, Any]:
        return self.summary.get("forces", {})

    def _table(self, name: str) -> Table:
        if name not in self._files:
            raise InputError(f"{self.folder / name} is missing")
        try:
            return _parse(self._files[name])
        except ValueError as error:
            raise InputError(f"{self.folder / name} is not as Strake wrote it: {error}") from None

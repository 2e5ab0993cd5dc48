"""Runs the example cases, reads their results and holds the checks made on them."""

import csv
import json
import shutil
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

PROJECT = Path(__file__).resolve().parent.parent
Settings = dict[str, str | float]


class RunFailed(Exception):
    pass


@dataclass
class Result:
    folder: Path

    @property
    def summary(self) -> dict[str, Any]:
        return json.loads((self.folder / "summary.json").read_text())

    @property
    def status(self) -> str:
        return self.summary["status"] if (self.folder / "summary.json").exists() else "absent"

    def table(self, file: str) -> dict[str, np.ndarray]:
        with (self.folder / file).open() as stream:
            names, *rows = csv.reader(stream)
        return dict(zip(names, np.array(rows, dtype=float).T, strict=True))


@dataclass
class Harness:
    program: Path
    results: Path
    images: Path
    reuse: bool
    threads: int | None
    failures: list[str] = field(default_factory=list)

    def run(self, name: str, case: str, settings: Settings, start: Result | None = None) -> Result:
        """Runs examples/CASE into the folder NAME, from the flow of START if that is given."""
        result = Result(self.results / name)
        path = PROJECT / "examples" / case
        record = self.results / f"{name}.json"
        inputs = {
            "case": [line for line in path.read_text().splitlines() if line and line[0] != "#"],
            "settings": settings,
            "start": start and start.summary["run_id"],
        }
        same = self.reuse and record.exists() and json.loads(record.read_text()) == inputs
        if same and result.status == "finished":
            return result

        command = [str(self.program), "run", str(path), "--output", str(result.folder), "--quiet"]
        command += [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
        if self.threads:
            command += ["--threads", str(self.threads)]
        if same and result.status == "interrupted":
            command += ["--restart", str(result.folder)]
        else:
            shutil.rmtree(result.folder, ignore_errors=True)
            command += ["--restart", str(start.folder)] if start else []
        record.parent.mkdir(parents=True, exist_ok=True)
        record.write_text(json.dumps(inputs, indent=1))
        print(f"  running {name}", flush=True)
        process = subprocess.run(command, capture_output=True, text=True, check=False)
        if process.returncode or result.status != "finished":
            raise RunFailed(f"{name} did not finish: {process.stderr.strip()}")
        return result

    def check(self, what: str, value: float, low: float, high: float) -> None:
        inside = low <= value <= high
        verdict = "ok" if inside else "FAIL"
        print(f"  {verdict:4} {what:62} {value:11.5g}  in [{low:g}, {high:g}]", flush=True)
        if not inside:
            self.failures.append(f"{what} is {value:.5g}, outside [{low:g}, {high:g}]")

"""Runs a flow in PyFR: OpenMP back end, one thread, double precision, order 3."""

import configparser
import math
import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from runner import Json, RunFailed, Skipped


def body_flow(reynolds: float, dimension: int, initial_u: str) -> Json:
    """The sections for flow at Mach 0.2 past the group `wall`."""
    stream = {"rho": 1, "u": 1, "p": 1 / (1.4 * 0.2**2)} | dict.fromkeys("vw"[: dimension - 1], 0)
    return {
        "constants": {"gamma": 1.4, "mu": 1 / reynolds, "Pr": 0.72},
        "soln-bcs-wall": {"type": "no-slp-adia-wall"},
        "soln-bcs-outer": {"type": "char-riem-inv"} | stream,
        "soln-ics": stream | {"u": initial_u},
    }


def find_pyfr() -> str:
    program = shutil.which(os.environ.get("STRAKE_PYFR", "pyfr"))
    if not program:
        raise Skipped("no pyfr is on PATH or named by STRAKE_PYFR")
    return program


def call(folder: Path, *arguments: str) -> str:
    command = [find_pyfr(), *arguments]
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    process = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, text=True, check=False
    )
    if process.returncode:
        raise RunFailed(f"{' '.join(command)}: {process.stderr.strip()[-600:]}")
    return process.stdout


@dataclass(frozen=True)
class Pyfr:
    mesh: Path
    flow: Json  # the constants, boundaries and initial state
    anti_alias: bool = True
    scheme: str = "rk4"
    ldg_beta: float = 0.5
    vectors: int = 1  # in each block of elements that its kernels keep in the cache

    def sections(self, step: float, steps: int) -> Json:
        gauss = {"quad-deg": 9, "quad-pts": "gauss-legendre"}
        fewest = {"quad-deg": 9, "quad-pts": "witherden-vincent"}
        return self.flow | {
            "backend": {"precision": "double"},
            "backend-openmp": {"n-soa": self.vectors},
            "solver": {
                "system": "navier-stokes",
                "order": 3,
                "anti-alias": "flux, surf-flux" if self.anti_alias else "none",
            },
            "solver-time-integrator": {
                "scheme": self.scheme,
                "controller": "none",
                "dt": step,
                "tend": steps * step,
            },
            "solver-interfaces": {
                "riemann-solver": "rusanov",
                "ldg-beta": self.ldg_beta,
                "ldg-tau": 0.1,
            },
            "solver-interfaces-line": {"flux-pts": "gauss-legendre"} | gauss,
            "solver-interfaces-quad": {"flux-pts": "gauss-legendre"} | gauss,
            "solver-interfaces-tri": {"flux-pts": "williams-shunn"} | fewest,
            "solver-elements-quad": {"soln-pts": "gauss-legendre"} | gauss,
            "solver-elements-hex": {"soln-pts": "gauss-legendre"} | gauss,
            "solver-elements-tri": {"soln-pts": "williams-shunn"} | fewest,
            "solver-elements-pri": {"soln-pts": "williams-shunn~gauss-legendre"} | fewest,
            "solver-elements-tet": {"soln-pts": "shunn-ham"} | fewest,
        }

    def run(self, step: float, steps: int, plugins: Json) -> Path:
        """Returns the folder that holds what the plug-ins wrote."""
        folder = self.mesh.parent / "pyfr-run"
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        imported = self.mesh.with_suffix(".pyfrm")
        if not imported.exists():
            call(folder, "import", str(self.mesh), str(imported))
        case = configparser.ConfigParser()
        case.optionxform = str  # type: ignore[assignment,method-assign]
        case.read_dict(self.sections(step, steps) | plugins)
        with (folder / "case.ini").open("w") as stream:
            case.write(stream)
        call(folder, "run", "-b", "openmp", str(imported), "case.ini")
        return folder

    def stretch(self, step: float, steps: int) -> dict[str, float]:
        """Costs of the second half of a run by PyFR's own clock, less the time in plug-ins."""
        writer = {"dt-out": step * steps / 2, "basename": "{n}", "async-timeout": 0}
        folder = self.run(step, steps, {"soln-plugin-writer": writer})
        before, after = (read_statistics(folder / f"{n}.pyfrs") for n in (1, 2))
        gain = {key: after[key] - before[key] for key in after}
        spent = gain["wall-time"] - sum(gain[key] for key in gain if key.startswith("plugin"))
        return {
            "evaluation_seconds": spent / gain["nfevals"],
            "step_seconds": spent / gain["nsteps"],
        }

    def is_stable(self, step: float) -> bool:
        steps = 600
        try:
            self.run(step, steps, {"soln-plugin-nancheck": {"nsteps": 20}})
        except RunFailed as failure:
            if "NaN" not in str(failure):
                raise
            return False
        return True

    def unstable_step(self, guess: float) -> float:
        """The least step seen to fail, within 3% of one that does not. It flatters PyFR."""
        low, high = 0.0, math.inf
        while high > 1.03 * low:
            low, high = (guess, high) if self.is_stable(guess) else (low, guess)
            guess = 1.5 * low if math.isinf(high) else math.sqrt(low * high) or high / 1.5
        return high

    def history(self, step: float, end: float, samples: int, plugin: str, keys: Json) -> np.ndarray:
        """The table that a plug-in writes at equal intervals."""
        every = math.ceil(end / samples / step)
        keys = keys | {"nsteps": every, "file": "history.csv", "header": "true", "quad-deg": 9}
        folder = self.run(end / samples / every, samples * every, {f"soln-plugin-{plugin}": keys})
        return np.genfromtxt(folder / "history.csv", delimiter=",", names=True)

    def drag(self, step: float, end: float, samples: int, area: float = 1) -> list[list[float]]:
        """Times, and the drag coefficient at each."""
        table = self.history(step, end, samples, "fluidforce-wall", {})
        return [list(table["t"]), list(2 * (table["px"] + table["vx"]) / area)]


def read_statistics(solution: Path) -> dict[str, float]:
    """A solution file holds its statistics as plain INI text."""
    pattern = rb"\n((?:plugin-)?wall-time[-\w]*|nfevals|nsteps) = ([-+.\de]+)\n"
    text = solution.read_bytes().replace(b"\n", b"\n\n")
    return {key.decode(): float(value) for key, value in re.findall(pattern, text)}

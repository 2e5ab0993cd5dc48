"""An installed package and its command give the numbers of another build's program."""

import ctypes
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import strake

PACKAGE = Path(strake.__file__).parent
COMMAND = Path(sys.executable).with_name("strake")
CASES = {
    "cylinder/cylinder.ini": {"time.end": 0.05, "probe wake.at": "1, 0.3"},
    "sphere/sphere.ini": {
        "mesh.cells": "8, 2",
        "space.order": 2,
        "time.end": 0.01,
        "probe wake.at": "1, 0.3, 0.2",
    },
}
# The C library and its like, which a wheel leaves to the system.
SYSTEM = ("ld-", "libc.", "libm.", "libz.", "libresolv.", "libdl.", "libpthread.", "librt.")


def run_program(program: Path, file: Path, changes: dict, folder: str) -> strake.Result:
    settings = [f"--set={name}={value}" for name, value in changes.items()]
    command = [str(program), "run", str(file), "--output", folder, "--quiet", *settings]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return strake.Result(folder)


def last_numbers(result: strake.Result) -> list[float]:
    wall, probe = result.forces["wall"], result.probes["wake"]
    flow = [probe[name][-1] for name in ("rho", "u", "v", "w", "p") if name in probe]
    return [wall["cd"][-1], *flow]


def check_case(program: Path, name: str, changes: dict) -> None:
    file = PACKAGE / "examples" / name
    case = strake.Case.read(file) | changes
    result = strake.run(case, f"{file.stem}-python")
    found = last_numbers(result)
    with strake.Simulation(case) as flow:
        flow.advance()
        stepped = [flow.forces("wall")["cd"], *flow.sample(case["probe wake.at"])]
    np.testing.assert_allclose(stepped, found, rtol=1e-12, atol=1e-12)
    own = last_numbers(run_program(COMMAND, file, changes, f"{file.stem}-command"))
    np.testing.assert_array_equal(own, found)
    other = last_numbers(run_program(program, file, changes, f"{file.stem}-program"))
    np.testing.assert_allclose(found, other, rtol=1e-8, atol=1e-8)
    assert "data:image/png" in (result._repr_html_() or "")
    gap = np.abs(np.subtract(found, other)).max()
    print(f"{case.dimension}D: cd = {found[0]:.10f}, and within {gap:.1e} of the program")


def mapped() -> set[Path]:
    with open("/proc/self/maps") as lines:
        return {Path(line.split(maxsplit=5)[-1].strip()) for line in lines if ".so" in line}


def check_wheel() -> None:
    """It loads the widest build that the processor allows, and no library of the system's."""
    loader = next(path for path in mapped() if path.name.startswith("ld-"))
    facts = subprocess.run([loader, "--help"], capture_output=True, text=True, check=True).stdout
    levels = [n for n in ("x86-64-v4", "x86-64-v3") if f"{n} (supported" in facts] + ["lib"]
    library = next(path for path in mapped() if path.name == "libstrake.so.0")
    assert library.parent.name == levels[0], (library, levels)
    print(f"Loaded {library.relative_to(PACKAGE)}")

    superlu = next(PACKAGE.glob("lib/libsuperlu*"))
    assert ctypes.CDLL(str(superlu)).dgssv
    for file in PACKAGE / "bin/strake", superlu, *PACKAGE.rglob("libstrake*"):
        needs = subprocess.run(["ldd", file], capture_output=True, text=True, check=True).stdout
        for name, _, place in (line.strip().partition(" => ") for line in needs.splitlines()):
            assert not place or name.startswith(SYSTEM) or sys.prefix in place, (file, name, place)


def main() -> None:
    assert PACKAGE.is_relative_to(sys.prefix) and (PACKAGE / "py.typed").exists()
    version = subprocess.check_output([COMMAND, "--version"], text=True)
    assert version == f"strake {strake.__version__}\n"
    print(f"Checking {PACKAGE} {os.environ.get('GLIBC_TUNABLES', '')}")
    for name, changes in CASES.items():
        check_case(Path(sys.argv[1]), name, changes)
    if not (PACKAGE / "lib/processor.txt").exists():
        check_wheel()


if __name__ == "__main__":
    main()

"""The explicit kernels against the first release's, on a large mesh, and with narrower vectors."""

import subprocess
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import against_pyfr
import against_pyfr_3d
from against_pyfr import SAFE_STEP
from against_release import release_of
from cylinder import explicit
from runner import PROJECT, Bench, Case, Json, RunFailed
from sphere import SPHERE
from timing import ratio, show
from turns import steps_in_turns

# 3,024 and 30,240 curved hexahedra.
SMALL, LARGE = "14, 6", "35, 12"


def narrower_build(bench: Bench) -> tuple[str, Bench]:
    """With half of this processor's vector width."""
    wide = "avx512f" in Path("/proc/cpuinfo").read_text()
    name, flags = ("AVX2 against AVX-512", "-march=haswell") if wide else ("SSE2 against AVX2", "")
    folder = bench.folder / "narrower"
    options = ["-DSTRAKE_PORTABLE=ON", "-DSTRAKE_TESTS=OFF", f"-DCMAKE_C_FLAGS={flags}"]
    for command in (
        ["cmake", "-S", str(PROJECT), "-B", str(folder), *options],
        ["cmake", "--build", str(folder), "--target", "libstrake", "--parallel"],
    ):
        made = subprocess.run(command, capture_output=True, text=True, check=False)
        if made.returncode:
            raise RunFailed(f"the narrower program does not build: {made.stderr}")
    return name, replace(bench, program=folder / "strake")


def prepare(bench: Bench) -> None:
    release_of(bench)
    narrower_build(bench)


def compare(label: str, runs: list[tuple[Bench, Case]], factor: float = 1) -> tuple[str, Json]:
    """The first run's time for a step over the second's. Both have the same scheme."""
    first, second = steps_in_turns(runs, 3 * runs[0][0].repeats)
    gain = ratio(first, second, factor)
    show(label, gain)
    return label, {"step_seconds": [first, second], "ratio": gain}


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    release = release_of(bench)
    for name in against_pyfr.KERNELS:
        case = against_pyfr.kernel_case(bench, name)
        yield compare(f"{name}: times as fast as the release", [(release, case), (bench, case)])

    meshes = (
        explicit(SPHERE.changed(mesh={"cells": cells}), SAFE_STEP) for cells in (LARGE, SMALL)
    )
    yield compare("ten times the hexahedra: time for each", [(bench, m) for m in meshes], 1 / 10)

    widths, narrow = narrower_build(bench)
    for study, name in (against_pyfr, "quadrilaterals"), (against_pyfr_3d, "hexahedra"):
        case = study.kernel_case(bench, f"{name}, degree 9")
        yield compare(f"{name}: speed of {widths}", [(bench, case), (narrow, case)])

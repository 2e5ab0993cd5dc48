"""Measures the figures of docs/parallel.md. Give it the machine to itself."""

import argparse
import json
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

import parallel_solid
from launcher import launch
from runner import PROJECT, Bench, Case, Json, RunFailed
from timing import Sample, interleave, ratio, show

CYLINDER = Case(PROJECT / "examples/cylinder/paper.ini").changed(
    mesh={"layers": 16}, output={"checkpoint_every": ""}
)
START, STEP, TIMED_STEPS, COUNTED_STEPS = 0.25, 5e-4, 100, 6
PULSE_STEP, PULSE_STEPS = 0.025, 3


def cylinder_steps(bench: Bench, solver: str, ranks: int, steps: int) -> Sample:
    """The mean cost of a step, from a flow that is past its impulsive start."""
    start, before = bench.flow("ranks", CYLINDER.changed(time={"end": START}))
    case = replace(CYLINDER, start=start).changed(
        time={"step": STEP, "end": START + steps * STEP}, linear={"solver": solver}
    )
    after = launch(bench, case, ranks)
    keys = ("stepping_seconds", "explicit_evaluations", "linear_solves", "linear_iterations")
    gain = {key: after[key] - before[key] for key in keys}
    gain |= {key: value - before["timers"][key] for key, value in after["timers"].items()}
    return {key: value / steps for key, value in gain.items()}


def speed(bench: Bench) -> Json:
    ways = {
        "embedded, 1 rank": ("direct", 1),
        "PETSc, 1 rank": ("petsc", 1),
        "PETSc, 2 ranks": ("petsc", 2),
    }
    jobs = {name: partial(cylinder_steps, bench, *way, TIMED_STEPS) for name, way in ways.items()}
    results = interleave(jobs, bench.repeats)
    seconds = {name: result["stepping_seconds"] for name, result in results.items()}
    for name, values in seconds.items():
        show(f"{name}: seconds a step", values)
        show(f"{name}: of which in linear solves", results[name]["solve"])
    for name in list(ways)[:-1]:
        show(f"speed of two ranks over {name}", ratio(seconds[name], seconds["PETSc, 2 ranks"]))
    return results


def iterations(bench: Bench) -> Json:
    results = {}
    for ranks in (1, 2, 4, 8, 16):
        step = cylinder_steps(bench, "petsc", ranks, COUNTED_STEPS)
        results[str(ranks)] = step["linear_iterations"] / step["linear_solves"]
        print(f"  {ranks:2} ranks: {results[str(ranks)]:.2f} iterations a solve", flush=True)
    return results


def size(bench: Bench) -> Json:
    results = {}
    for cells in (32, 128):
        case = Case(PROJECT / "examples/pulse/pulse.ini").changed(
            mesh={"x": f"0, {cells}", "y": f"0, {cells}", "cells": f"{cells}, {cells}"},
            time={"step": PULSE_STEP, "end": PULSE_STEPS * PULSE_STEP},
            linear={"solver": "petsc"},
        )
        run = launch(bench, case, 1)
        each, peak = run["linear_iterations"] / run["linear_solves"], run["peak_bytes"]
        print(f"  {cells} x {cells}: {each:.2f} iterations a solve, {peak / 1e9:.2f} GB at most")
        results[str(cells)] = {"iterations": each, "peak_bytes": peak}
    return results


STUDIES = {
    "sphere": parallel_solid.two_ranks,
    "memory": parallel_solid.memory,
    "estimate": parallel_solid.estimate,
    "cylinder": speed,
    "iterations": iterations,
    "size": size,
}


def result_path(bench: Bench, study: str) -> Path:
    return bench.folder / f"parallel-{study}.json"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("program", type=Path, help="the strake program of a full MPI build")
    add("studies", nargs="*", help=f"some of {', '.join(STUDIES)} (default: all)")
    add("--repeats", type=int, default=3, help="rounds of the timed runs (default: 3)")
    arguments = parser.parse_intermixed_args()
    program = arguments.program.resolve()
    if not (program.parent / "bench/bench_parts").is_file():
        parser.error(f"{program} is not in a full build; run make MPI=1 && cmake --build build-mpi")
    if unknown := set(arguments.studies) - set(STUDIES):
        parser.error(f"unknown study {min(unknown)}; choose from {', '.join(STUDIES)}")
    bench = Bench(program, program.parent / "benchmarks", max(arguments.repeats, 1), None)
    bench.folder.mkdir(exist_ok=True)
    for name in arguments.studies or STUDIES:
        print(name, flush=True)
        try:
            record = {"format": 1, "results": STUDIES[name](bench)}
        except (RunFailed, FileNotFoundError, subprocess.CalledProcessError) as failure:
            print(f"  FAILED: {failure}")
            return 1
        result_path(bench, name).write_text(json.dumps(record, indent=1))
    return 0


if __name__ == "__main__":
    sys.exit(main())

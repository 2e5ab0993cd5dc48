"""Measures the figures of docs/parallel.md. Give it the machine to itself."""

import argparse
import csv
import json
import math
import os
import subprocess
import sys
from dataclasses import replace
from functools import partial
from pathlib import Path

from runner import PROJECT, Bench, Case, Json, RunFailed
from timing import Sample, interleave, ratio, show

CYLINDER = Case(PROJECT / "examples/cylinder/paper.ini").changed(
    mesh={"layers": 16}, output={"checkpoint_every": ""}
)
IMPLICIT_ELEMENTS = 512
MESHES = {
    "128 x 32": CYLINDER,
    "512 x 128": CYLINDER.changed(mesh={"cells": "512, 128", "layers": 64, "wake_angle": "pi/128"}),
}
START, STEP, TIMED_STEPS, COUNTED_STEPS = 0.25, 5e-4, 100, 6
PULSE_STEP, PULSE_STEPS = 0.025, 3

# The network of the estimate: seconds for a message to arrive, and its bytes a second.
LATENCY, BANDWIDTH = 2e-6, 1e10


def launch(bench: Bench, case: Case, ranks: int) -> Json:
    """The summary, with the peak resident bytes of the largest process."""
    spare = ["--oversubscribe"] if ranks > len(os.sched_getaffinity(0)) else []
    command = ["mpirun", *spare, "-n", str(ranks), str(bench.program), *bench.fresh_run(case)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    if process.returncode:
        raise RunFailed(" ".join(command))
    return bench.summary() | {"peak_bytes": 1024 * usage.ru_maxrss}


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


def summarise_parts(rows: list[Sample]) -> Json:
    """The largest of each quantity over the parts, and the slowest part's time over the mean."""
    most = {key: max(row[key] for row in rows) for key in rows[0]}
    most["with_ghosts"] = max(row["elements"] + row["ghosts"] for row in rows)
    most["fewest"] = min(row["elements"] for row in rows)
    return most | {"imbalance": most["seconds"] * len(rows) / sum(row["seconds"] for row in rows)}


def list_parts(bench: Bench, case: Case) -> list[Sample]:
    settings = (f"{key}={value}" for key, value in case.settings.items())
    command = [str(bench.program.parent / "bench/bench_parts"), str(case.file), *settings]
    text = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    return [{key: float(row[key]) for key in row} for row in csv.DictReader(text.splitlines())]


def measure_parts(bench: Bench, case: Case) -> Json:
    """{parts: [explicit, implicit]}, with each part's best time, as the machine's speed drifts."""
    groups: dict[str, list[list[Sample]]] = {}
    for rounds in zip(*(list_parts(bench, case) for _ in range(bench.repeats)), strict=True):
        row = min(rounds, key=lambda each: each["seconds"])
        groups.setdefault(f"{row['parts']:.0f}", [[], []])[int(row["implicit"])].append(row)
    return {count: [summarise_parts(rows) for rows in phases] for count, phases in groups.items()}


def parts(bench: Bench) -> Json:
    results = {}
    for name, case in MESHES.items():
        results[name] = measure_parts(bench, case)
        print(f"  {name}; explicit, then implicit: elements, time over mean, neighbours, kB in all")
        print("  and in the largest message")
        for count, phases in results[name].items():
            cells = (
                f"{phase['fewest']:.0f} to {phase['elements']:.0f} | {phase['imbalance']:.2f} | "
                f"{phase['neighbours']:.0f} | {phase['bytes'] / 1e3:.1f} | "
                f"{phase['largest_message'] / 1e3:.1f}"
                for phase in phases
            )
            print(f"  | {count} | {' | '.join(cells)} |")
    return results


def estimated_step(count: int, phases: list[Json], step: Sample) -> float:
    """Seconds on `count` ranks, from the slowest parts and the cylinder's step on one rank."""
    explicit, implicit = phases
    exchanges = [phase["neighbours"] * LATENCY + phase["bytes"] / BANDWIDTH for phase in phases]
    reduction = LATENCY * math.log2(count)
    per_element = (step["solve"] + step["assembly"] + step["factoring"]) / IMPLICIT_ELEMENTS
    return (
        step["explicit_evaluations"] * (explicit["seconds"] + exchanges[0] + reduction)
        + step["linear_solves"] * (implicit["seconds"] + 3 * exchanges[1] + 5 * reduction)
        + step["linear_iterations"] * (3 * exchanges[1] + 2 * reduction)
        + per_element * implicit["with_ghosts"]
    )


def estimate(bench: Bench) -> Json:
    timed, cut = (
        json.loads(result_path(bench, study).read_text())["results"] for study in ("speed", "parts")
    )
    step = {key: value["median"] for key, value in timed["PETSc, 1 rank"].items()}
    results = {}
    for name, counts in cut.items():
        seconds = {n: estimated_step(int(n), phases, step) for n, phases in counts.items()}
        results[name] = {n: seconds["1"] / each for n, each in seconds.items()}
        print(f"  {name}:", ", ".join(f"{gain:.1f} on {n}" for n, gain in results[name].items()))
    return results


STUDIES = {study.__name__: study for study in (speed, iterations, size, parts, estimate)}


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
            record = {"format": 1, "dimension": 2, "results": STUDIES[name](bench)}
        except (RunFailed, FileNotFoundError, subprocess.CalledProcessError) as failure:
            print(f"  FAILED: {failure}")
            return 1
        result_path(bench, name).write_text(json.dumps(record, indent=1))
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""The 3D studies of parallel.py."""

import csv
import math
import subprocess
import time
from functools import partial

from launcher import launch
from runner import PROJECT, Bench, Case, Json
from timing import Sample, interleave, ratio, show

SPHERE = Case(PROJECT / "examples/sphere/sphere.ini").changed(
    mesh={"layers": 8, "wall_size": 1e-4, "outer_size": 0.015}
)
BLOCK = Case(PROJECT / "bench/cases/block.ini")

# The estimate's run, and its network: seconds for a message to arrive, and bytes a second.
ELEMENTS, RANKS = 10_000_000, 4096
LATENCY, BANDWIDTH = 2e-6, 1e10
STAGES, REDUCTIONS = 4, 12


def shells(edge: int) -> Case:
    """32 shells of 6 edge^2 hexahedra, of which the first eight are lines."""
    return SPHERE.changed(
        mesh={"cells": f"32, {edge}"}, space={"implicit": "line"}, split={"group": "layers"}
    )


def for_steps(case: Case, steps: int) -> Case:
    """Steps so short that none is split up or tried again."""
    return case.changed(time={"step": 1e-8, "end": steps * 1e-8})


def block(bench: Bench, edge: int) -> Case:
    mesh = bench.cache(f"block-{edge}.msh")
    if not mesh.exists():
        source = str(BLOCK.file.with_suffix(".geo"))
        command = ["gmsh", "-3", source, "-setnumber", "n", str(edge), "-o", str(mesh)]
        subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
    return BLOCK.changed(mesh={"file": mesh})


def step_seconds(bench: Bench, case: Case, ranks: int) -> Sample:
    run = launch(bench, case, ranks)
    return {"seconds": run["stepping_seconds"] / run["steps"]}


def two_ranks(bench: Bench) -> Json:
    cases = {
        "3,072 hexahedra with lines": for_steps(shells(4), 40),
        "prisms and tetrahedra": for_steps(Case(PROJECT / "examples/sphere/prisms.ini"), 60),
    }
    results = {}
    for name, case in cases.items():
        jobs = {str(ranks): partial(step_seconds, bench, case, ranks) for ranks in (1, 2)}
        times = interleave(jobs, bench.repeats)
        results[name] = ratio(times["1"]["seconds"], times["2"]["seconds"])
        show(f"{name}: seconds a step on one rank", times["1"]["seconds"])
        show(f"{name}: speed of two ranks over one", results[name])
    return results


def memory(bench: Bench) -> Json:
    pairs = {
        "sphere": (shells(10), shells(33)),
        "block": (block(bench, 27), block(bench, 59)),
    }
    results: Json = {}
    for name, pair in pairs.items():
        for case in pair:
            for ranks in (1, 8):
                run = launch(bench, for_steps(case.changed(space={"order": 2}), 2), ranks)
                count, peak, setup = run["elements"], run["peak_bytes"], run["timers"]["setup"]
                results[f"{name} {count} {ranks}"] = {"peak_bytes": peak, "setup": setup}
                print(
                    f"  {name}, {count} elements, {ranks} ranks: {peak / 1e6:.0f} MB; for each "
                    f"element {peak / count / 1e3:.2f} kB, {setup / count * 1e6:.0f} us of set-up",
                    flush=True,
                )
    return results


def cut(bench: Bench, case: Case, parts: int) -> tuple[Sample, list[Sample]]:
    """What the whole mesh cost, and a row for each region of each part."""
    settings = (f"{key}={value}" for key, value in case.settings.items())
    program = str(bench.program.parent / "bench/bench_parts")
    command = [program, str(parts), str(case.file), *settings]
    text = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
    whole, rows = (
        [{key: float(row[key]) for key in row} for row in csv.DictReader(table.splitlines())]
        for table in text.split("\n\n")
    )
    return whole[0], rows


def most(rows: list[Sample], key: str) -> float:
    """The sum over the regions, which take turns, of the largest value in any part."""
    return sum(max(row[key] for row in rows if row["implicit"] == flag) for flag in (0, 1))


def estimated_step(step: float, uncut: float, rows: list[Sample]) -> Sample:
    """From the seconds of a step and of an evaluation of all elements on one rank."""
    messages = most(rows, "neighbours") * LATENCY + most(rows, "bytes") / BANDWIDTH
    slowest = most(rows, "seconds")
    return {
        "neighbours": most(rows, "neighbours"),
        "bytes an evaluation": most(rows, "bytes"),
        "elements over the mean": most(rows, "elements") * RANKS / ELEMENTS,
        "slowest part over an even share": slowest / (uncut / RANKS),
        "seconds of work a step": step * slowest / uncut,
        "seconds of messages a step": STAGES * messages,
        "seconds of reductions a step": REDUCTIONS * 2 * LATENCY * math.log2(RANKS),
    }


def report_seconds(bench: Bench) -> float:
    began = time.perf_counter()
    bench.call("report", str(bench.output))
    return time.perf_counter() - began


def estimate(bench: Bench) -> Json:
    """Scales a run as small as one rank's part, and a mesh cut into parts of that size."""
    small = launch(bench, for_steps(shells(4), 20), 1)
    scale = ELEMENTS / small["elements"]
    step = scale * small["stepping_seconds"] / small["steps"]
    uncut = scale * most(cut(bench, shells(4), 1)[1], "seconds")

    large = launch(bench, for_steps(shells(32), 1), 2)
    scale = ELEMENTS / large["elements"]
    whole, rows = cut(bench, shells(32), round(RANKS / scale))
    results = estimated_step(step, uncut, rows) | {"seconds a step on one rank": step}
    results |= {f"{key} on one rank": scale * value for key, value in whole.items()}
    results["seconds of the report"] = scale * report_seconds(bench)
    results["seconds of output on two ranks"] = scale * large["timers"]["output"]
    results["bytes a rank"] = 2 * scale * large["peak_bytes"] / RANKS
    for name in ("checkpoint.h5", "fields-000000.vtu"):
        results[f"bytes of {name}"] = scale * (bench.output / name).stat().st_size
    for name, value in results.items():
        print(f"  {name:40} {value:10.3g}")
    return results

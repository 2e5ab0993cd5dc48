"""What lines gain on the 3D example's sphere, and what its cells cost in time and memory."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from runner import PROJECT, Bench, Case, Json
from timing import interleave, ratio, scaled, show, spread, stretch, whole_run

SPHERE = Case(PROJECT / "examples/sphere/sphere.ini")
PRISMS = Case(PROJECT / "examples/sphere/prisms.ini")
POINTS = 4**3

# The example's shells, but for its five layers.
WITHOUT_LAYERS = {"layers": 0, "wall_size": "", "cells": "9, 3"}

# Two meshes whose difference leaves out the program's fixed memory, and a run that touches it all.
EDGES, SHELLS, STEPS = (4, 8), 12, 20


def started(bench: Bench, case: Case) -> Case:
    return replace(case, start=bench.flow(case.file.stem, case.changed(time={"end": 0.3}))[0])


def prepare(bench: Bench) -> None:
    for case in SPHERE, PRISMS:
        started(bench, case)


def bytes_a_cell(bench: Bench, implicit: str) -> float:
    case = SPHERE.changed(
        space={"implicit": "line"},
        split={"implicit": implicit},
        initial={"u": 0},
        time={"max_step": 1e-7, "end": STEPS * 1e-7},
    )
    meshes = [case.changed(mesh={"cells": f"{SHELLS}, {edge}"}) for edge in EDGES]
    small, large = (whole_run(bench, mesh)["bytes"] for mesh in meshes)
    return (large - small) / (6 * SHELLS * (EDGES[1] ** 2 - EDGES[0] ** 2))


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    case, prisms = started(bench, SPHERE), started(bench, PRISMS)
    explicit = {"implicit": "none"}
    cases = {
        "lines": case,
        "explicit": case.changed(split=explicit),
        "without layers": case.changed(split=explicit, mesh=WITHOUT_LAYERS),
        "two threads": replace(case, threads=2),
        "prisms": prisms,
        "explicit prisms": prisms.changed(split=explicit),
    }
    jobs = {name: partial(stretch, bench, each, 3) for name, each in cases.items()}
    times = interleave(jobs, bench.repeats)
    lines = times["lines"]
    cells = bench.plan(SPHERE)["elements"]
    results = {
        "times as fast as all-explicit": ratio(times["explicit"]["cost"], lines["cost"]),
        "the same on prisms": ratio(times["explicit prisms"]["cost"], times["prisms"]["cost"]),
        "step over that without layers": ratio(lines["step"], times["without layers"]["step"]),
        "a line cell in explicit ones": lines["cell_cost"],
        "two threads against one": ratio(lines["cost"], times["two threads"]["cost"]),
        "ns a point and evaluation": scaled(
            times["explicit"]["evaluation_seconds"], 1e9 / (cells * POINTS)
        ),
        "kB an explicit cell": spread([bytes_a_cell(bench, "none") / 1e3]),
        "kB a line cell": spread([bytes_a_cell(bench, "all") / 1e3]),
    }
    yield "samples", times
    for name, values in results.items():
        show(name, values)
        yield name, values

"""The paper's study of one Newton iteration's cost, all implicit, on the acoustic pulse."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from figures import legend_above, panels, plain_ticks, plot_spread, save
from runner import PROJECT, Bench, Case, Json
from timing import Sample, interleave, progress, show

FORMULATIONS = ("hdg-ip", "hdg-mx", "dg-ip")
OVER_ORDER = [(order, 8, 1) for order in range(1, 6)]  # order, cells each way, threads
OVER_SIZE = [(3, cells, 1) for cells in (8, 16, 32)]
THREADED = (3, 16, 2)
STEP = 0.025
TIMED_POINTS = 6000  # solution points times steps, so that small cases outlast the noise


def name_of(order: int, cells: int, threads: int) -> str:
    return f"k = {order}, {cells} x {cells}, threads = {threads}"


def iteration(bench: Bench, case: Case, steps: int) -> Sample:
    """Milliseconds an iteration in the steps after the first, which also faults in the memory."""
    gain = progress(*(bench.run(case.changed(time={"end": n * STEP})) for n in (1, 1 + steps)))
    each = 1e3 / gain["factorizations"]
    assembly = each * (gain["assembly"] + gain["implicit_residual"])
    solve = each * (gain["factoring"] + gain["solve"])
    return {"assembly": assembly, "solve": solve, "total": assembly + solve}


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    for order, cells, threads in dict.fromkeys([*OVER_ORDER, THREADED, *OVER_SIZE]):
        case = replace(Case(PROJECT / "examples/pulse/pulse.ini"), threads=threads).changed(
            constants={"pulse": f"1e-3 * exp(-(8 * x / {cells} - 4)^2)"},
            mesh={"x": f"0, {cells}", "y": f"0, {cells}", "cells": f"{cells}, {cells}"},
            probe_downstream={"at": ""},
            space={"order": order},
            time={"step": STEP, "scheme": "ars111"},
            newton={"jacobian": "fresh", "tolerance": 1e-2},  # one iteration a step
        )
        steps = max(1, TIMED_POINTS // (cells * (order + 1)) ** 2)
        jobs = {
            each: partial(iteration, bench, case.changed(space={"implicit": each}), steps)
            for each in FORMULATIONS
        }
        name, result = name_of(order, cells, threads), interleave(jobs, bench.repeats)
        for each in FORMULATIONS:
            show(f"{name}, {each}, ms an iteration", result[each]["total"])
        yield name, result


def draw(results: Json, images: Path) -> None:
    figure, row = panels(
        ("order k, on 64 elements", "ms for each iteration"),
        ("elements, at k = 3", "ms for each iteration"),
    )
    along = ([order for order, _, _ in OVER_ORDER], [cells**2 for _, cells, _ in OVER_SIZE])
    for axes, points, x in zip(row, (OVER_ORDER, OVER_SIZE), along, strict=True):
        for n, each in enumerate(FORMULATIONS):
            for part, line in (("assembly", "-"), ("solve", "--")):
                values = [results[name_of(*point)][each][part] for point in points]
                label = f"{each.upper()}" if axes is row[0] and line == "-" else None
                plot_spread(axes, list(x), values, c=f"C{n}", ls=line, label=label)
        axes.set(xscale="linear" if axes is row[0] else "log", yscale="log")
        plain_ticks(axes, list(x))
    row[0].plot([], [], "-", c="0.3", label="assembly")
    row[0].plot([], [], "--", c="0.3", label="solve")
    legend_above(figure)
    save(figure, images / "bench-implicit-cost.png")

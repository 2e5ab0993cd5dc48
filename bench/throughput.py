"""Explicit throughput for each order and shape, and its share of the arithmetic peak."""

import subprocess
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import against_pyfr_3d
import operations
from cylinder import PAPER, SMOOTH_U, explicit
from figures import legend_above, panels, plot_spread, save
from runner import Bench, Case, Json, Skipped
from timing import Sample, interleave, scaled, show, stretch

ORDERS = range(1, 7)
SHAPES = {"quad": "quadrilaterals", "triangle": "triangles", "hex": "hexahedra"}
CELLS = "64, 32"


def peak(bench: Bench) -> Sample:
    program = bench.program.parent / "bench" / "bench_peak"
    if not program.exists():
        raise Skipped(f"{program} is not built")
    return {"rate": float(subprocess.run([program], capture_output=True, check=True).stdout)}


def case_of(bench: Bench, shape: str) -> Case:
    if shape == "hex":
        mesh = against_pyfr_3d.KERNEL_MESH
        return against_pyfr_3d.on_mesh(bench, against_pyfr_3d.SPHERE, mesh)
    return PAPER.changed(mesh={"cells": CELLS, "shape": shape}, initial={"u": SMOOTH_U})


def evaluation(bench: Bench, shape: str, order: int) -> Sample:
    case = explicit(case_of(bench, shape), 1e-9).changed(space={"order": order})
    seconds = stretch(bench, case, 0.6)["evaluation_seconds"]
    summary = bench.summary()
    seconds /= summary["elements"]
    if shape == "triangle":
        work = operations.triangle(order, summary["quadrature"])
        points = (order + 1) * (order + 2) // 2
    else:
        dimension = 3 if shape == "hex" else 2
        work = operations.product_shape(order, summary["quadrature"], dimension)
        points = (order + 1) ** dimension
    return {"ns": 1e9 * seconds / points, "operations": work / points, "rate": work / seconds}


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    jobs = {"peak": partial(peak, bench)}
    jobs |= {f"{s} {k}": partial(evaluation, bench, s, k) for s in SHAPES for k in ORDERS}
    results = interleave(jobs, bench.repeats)
    most = results.pop("peak")["rate"]
    show("arithmetic peak, GFLOP/s", scaled(most, 1e-9))
    yield "peak", most
    for name, result in results.items():
        result["percent"] = scaled(result["rate"], 100 / max(most["all"]))
        show(f"{name}, ns a point", result["ns"])
        show(f"{name}, percent of peak", result["percent"])
        yield name, result


def draw(results: Json, images: Path) -> None:
    figure, (time, share) = panels(
        ("order k", "ns for each point and evaluation"), ("order k", "percent of arithmetic peak")
    )
    for shape, label in SHAPES.items():
        rows = [results[f"{shape} {k}"] for k in ORDERS]
        plot_spread(time, list(ORDERS), [row["ns"] for row in rows], label=label)
        plot_spread(share, list(ORDERS), [row["percent"] for row in rows])
    time.set_ylim(bottom=0)
    share.set_ylim(0, 100)
    legend_above(figure)
    save(figure, images / "bench-throughput.png")

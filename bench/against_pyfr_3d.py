"""The same solids in Strake and in PyFR: cost of an evaluation, time to solution, and answers."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from against_pyfr import SAFE_STEP
from cylinder import explicit
from figures import bars_with_spread, legend_above, panels, save
from pyfr_driver import Pyfr, body_flow, find_pyfr
from runner import PROJECT, Bench, Case, Json, RunFailed
from solids import Cube, Shell
from timing import interleave, ratio, scaled, show, stretch

SPHERE = Case(PROJECT / "bench/cases/shell.ini")
SPHERE_FLOW = body_flow(100, 3, "tanh(4*(sqrt(x*x + y*y + z*z) - 0.5))")

# Shape, quadrature degree, and solution points in a cell of the hexahedral mesh.
KERNELS = {
    "hexahedra, degree 9": ("hexahedra", 9, 64),
    "hexahedra, collocated": ("hexahedra", 7, 64),
    "prisms, degree 9": ("prisms", 9, 2 * 40),
    "tetrahedra, degree 9": ("tetrahedra", 9, 6 * 20),
}
KERNEL_MESH, KERNEL_CELLS = Shell(layers=0, edge=4), 9 * 6 * 4**2

# PyFR is credited with the faster of these sizes of block.
VECTORS = (1, 2)

# Its fastest way to a solution: collocated, with the five-stage scheme and a central viscous flux.
TUNED: Json = {"anti_alias": False, "scheme": "rk45", "ldg_beta": 0.0}

DRAG_MESH, DRAG_END, DRAG_STEP = Shell(wall_size=0.01, layers=4, kept=8), 0.2, 1e-4
DRAG_TOLERANCE = 0.005

VORTEX, VORTEX_MESH = Case(PROJECT / "bench/cases/cube.ini"), Cube(6)
VORTEX_END, VORTEX_STEP = 3, 2.5e-3
PRESSURE = "(1 / (1.4 * 0.01) + (cos(2*x) + cos(2*y)) * (cos(2*z) + 2) / 16)"
VORTEX_FLOW = {
    "constants": {"gamma": 1.4, "mu": 1 / 1600, "Pr": 0.72},
    "soln-bcs-wall": {"type": "slp-adia-wall"},
    "soln-ics": {
        "rho": f"1.4 * 0.01 * {PRESSURE}",
        "u": "sin(x) * cos(y) * cos(z)",
        "v": "-cos(x) * sin(y) * cos(z)",
        "w": 0,
        "p": PRESSURE,
    },
}
LOSS_TOLERANCE = 0.02  # of the energy that is lost by the end, which is 1.5% of all


def mesh_file(bench: Bench, mesh: Shell | Cube) -> Path:
    path = bench.cache(f"{mesh.name}.msh")
    return path if path.exists() else mesh.write(path)


def on_mesh(bench: Bench, case: Case, mesh: Shell | Cube) -> Case:
    return case.changed(mesh={"file": mesh_file(bench, mesh)})


def pyfr_step(bench: Bench) -> float:
    """Bisected on the inner shells."""
    pyfr = Pyfr(mesh_file(bench, Shell(kept=7)), SPHERE_FLOW, **TUNED)
    return bench.cached("pyfr-3d-step", pyfr, partial(pyfr.unstable_step, 1.8e-6))


def pyfr_drag(bench: Bench) -> list[list[float]]:
    pyfr = Pyfr(mesh_file(bench, DRAG_MESH), SPHERE_FLOW, **TUNED)
    return bench.cached(
        "pyfr-3d-drag", pyfr, partial(pyfr.drag, DRAG_STEP, DRAG_END, 10, math.pi / 4)
    )


def pyfr_energy(bench: Bench) -> list[list[float]]:
    pyfr = Pyfr(mesh_file(bench, VORTEX_MESH), VORTEX_FLOW, scheme="rk45")

    def history() -> list[list[float]]:
        keys = {"int-energy": "rho * (u*u + v*v + w*w)"}
        table = pyfr.history(VORTEX_STEP, VORTEX_END, 10, "integrate", keys)
        return [list(table["t"]), list(table["intenergy"] / (2 * math.pi**3))]

    return bench.cached("pyfr-3d-energy", pyfr, history)


def our_history(bench: Bench, case: Case, file: str, column: str) -> list[list[float]]:
    def history() -> list[list[float]]:
        bench.run(case)
        table = np.genfromtxt(bench.output / file, delimiter=",", names=True)
        return [list(table["time"]), list(table[column])]

    return bench.cached(f"3d-{column}", case, history)


def agreement(name: str, ours: list[list[float]], theirs: list[list[float]]) -> Json:
    """The largest difference after the start: over the largest drag, or over the loss of energy."""
    times, values = np.array(theirs)[:, 1:]
    our_values = np.interp(times, *ours)
    scale = max(abs(values)) if name == "drag" else theirs[1][0] - values[-1]
    difference = max(abs(our_values - values)) / scale
    print(f"  final {name} {our_values[-1]:.6f}, PyFR {values[-1]:.6f}; within {difference:.2%}")
    if not difference < (DRAG_TOLERANCE if name == "drag" else LOSS_TOLERANCE):
        raise RunFailed(f"the {name} differs from PyFR's by {difference:.2%}")
    return {"strake": our_values[-1], "pyfr": values[-1], "difference": difference}


def answers(bench: Bench) -> Json:
    drag = our_history(bench, on_mesh(bench, SPHERE, DRAG_MESH), "forces-wall.csv", "cd")
    energy = our_history(bench, on_mesh(bench, VORTEX, VORTEX_MESH), "integrals.csv", "energy")
    return {
        "drag": agreement("drag", drag, pyfr_drag(bench)),
        "energy": agreement("energy", energy, pyfr_energy(bench)),
    }


def started(bench: Bench) -> Case:
    case = on_mesh(bench, SPHERE, Shell()).changed(time={"end": 0.3})
    return replace(case, start=bench.flow("shell", case)[0])


def prepare(bench: Bench) -> None:
    find_pyfr()
    pyfr_step(bench)
    answers(bench)
    started(bench)


def kernel_case(bench: Bench, name: str) -> Case:
    shape, degree, _ = KERNELS[name]
    case = on_mesh(bench, SPHERE, replace(KERNEL_MESH, shape=shape))
    return explicit(case.changed(space={"quadrature": degree}), SAFE_STEP)


def against_best(bench: Bench, strake: partial, pyfr: Pyfr, key: str) -> tuple[Json, Json]:
    """Strake's samples, and one quantity of PyFR's with its faster size of block."""
    steps = 8 if pyfr.anti_alias else 60
    jobs = {str(n): partial(replace(pyfr, vectors=n).stretch, SAFE_STEP, steps) for n in VECTORS}
    times = interleave({"strake": strake} | jobs, bench.repeats)
    return times["strake"], min((times[name][key] for name in jobs), key=lambda v: v["median"])


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    yield "answers", answers(bench)
    for name, (_, degree, points) in KERNELS.items():
        case = kernel_case(bench, name)
        pyfr = Pyfr(case.settings["mesh.file"], SPHERE_FLOW, anti_alias=degree == 9)
        ours, theirs = against_best(
            bench, partial(stretch, bench, case, 1.5), pyfr, "evaluation_seconds"
        )
        per_point = 1e9 / (KERNEL_CELLS * points)
        result = {
            "strake": scaled(ours["evaluation_seconds"], per_point),
            "pyfr": scaled(theirs, per_point),
        }
        result["ratio"] = ratio(result["pyfr"], result["strake"])
        for key, values in result.items():
            show(f"{name}, ns a point: {key}", values)
        yield name, result

    pyfr = Pyfr(mesh_file(bench, Shell()), SPHERE_FLOW, **TUNED)
    strake = partial(stretch, bench, started(bench), 2)
    ours, theirs = against_best(bench, strake, pyfr, "step_seconds")
    cost = scaled(theirs, 1 / pyfr_step(bench))
    gain = ratio(cost, ours["cost"])
    show("time to solution, PyFR over Strake", gain)
    yield (
        "time to solution",
        {"strake": ours, "step": pyfr_step(bench), "cost": cost, "ratio": gain},
    )


def draw(results: Json, images: Path) -> None:
    figure, (axes,) = panels(("ns for each point and evaluation", ""))
    codes = {"Strake": "strake", "PyFR": "pyfr"}
    series = {label: [results[name][key] for name in KERNELS] for label, key in codes.items()}
    bars_with_spread(axes, list(KERNELS), series)
    legend_above(figure)
    save(figure, images / "bench-pyfr-3d.png")

"""The same cylinder in Strake and in PyFR: cost of an evaluation, time to solution, and drag."""

from collections.abc import Iterator
from functools import partial

import cylinder
import numpy as np
from annulus import AROUND, RINGS, Annulus
from cylinder import HEADLINE, SMOOTH_U, WARM_UP, band, explicit, mesh_file
from pyfr_driver import Pyfr, body_flow, call, find_pyfr
from runner import Bench, Case, Json, RunFailed
from timing import interleave, ratio, scaled, show, stretch

# Triangles or not, quadrature degree, and solution points in each cell of the annulus.
KERNELS = {
    "quadrilaterals, degree 9": (False, 9, 16),
    "quadrilaterals, collocated": (False, 7, 16),
    "triangles, degree 9": (True, 9, 20),
}
SAFE_STEP = 1e-8
FLOW = body_flow(150, 2, SMOOTH_U)

# The settings of PyFR's own examples, and those that suit a viscous limit best; a first guess of
# the stable step with each.
SETTINGS: dict[str, tuple[Json, float]] = {
    "usual": ({"scheme": "rk4", "ldg_beta": 0.5}, 1e-6),
    "tuned": ({"scheme": "rk45", "ldg_beta": 0.0}, 3e-6),
}
DRAG_MESH, DRAG_RINGS, DRAG_END, DRAG_SAMPLES = Annulus(wall_size=0.01), range(16), 0.2, 10
DRAG_TOLERANCE = 0.005


def pyfr_step(bench: Bench, name: str) -> float:
    settings, guess = SETTINGS[name]
    pyfr = Pyfr(mesh_file(bench, HEADLINE, range(3)), FLOW, **settings)
    return bench.cached(f"pyfr-step-{name}", pyfr, partial(pyfr.unstable_step, guess))


def pyfr_drag(bench: Bench, name: str) -> list[list[float]]:
    pyfr = Pyfr(mesh_file(bench, DRAG_MESH, DRAG_RINGS), FLOW, **SETTINGS[name][0])
    # Ten times the wall size allows up to 100 times the step, less what convection takes.
    step = {"usual": 50, "tuned": 35}[name] * pyfr_step(bench, name)
    run = partial(pyfr.drag, step, DRAG_END, DRAG_SAMPLES)
    return bench.cached(f"pyfr-drag-{name}", pyfr, run)


def drag(bench: Bench) -> Json:
    """The drag through a start-up, which ends before the far field's echo can arrive."""
    case = band(bench, DRAG_MESH, DRAG_RINGS).changed(time={"end": DRAG_END})

    def history() -> list[list[float]]:
        bench.run(case)
        table = np.genfromtxt(bench.output / "forces-wall.csv", delimiter=",", names=True)
        return [list(table["time"]), list(table["cd"])]

    strake = bench.cached("drag", case, history)
    result = {}
    for name in SETTINGS:
        times, theirs = np.array(pyfr_drag(bench, name))[:, 1:]
        ours = np.interp(times, *strake)
        difference = max(abs(ours - theirs)) / max(abs(theirs))
        print(f"  final drag {ours[-1]:.5f}, PyFR {name} {theirs[-1]:.5f}; within {difference:.2%}")
        if not difference < DRAG_TOLERANCE:
            raise RunFailed(f"the drag differs from PyFR's by {difference:.2%}")
        result[name] = {"strake": ours[-1], "pyfr": theirs[-1], "difference": difference}
    return result


def kernel_case(bench: Bench, name: str) -> Case:
    triangles, degree, _ = KERNELS[name]
    case = band(bench, HEADLINE, triangles=triangles).changed(space={"quadrature": degree})
    return explicit(case, SAFE_STEP)


def kernel_runs(bench: Bench, name: str) -> tuple[Pyfr, partial]:
    triangles, degree, _ = KERNELS[name]
    pyfr = Pyfr(mesh_file(bench, HEADLINE, range(RINGS), triangles), FLOW, anti_alias=degree == 9)
    return pyfr, partial(stretch, bench, kernel_case(bench, name), 1.5)


def prepare(bench: Bench) -> None:
    find_pyfr()
    for name in SETTINGS:
        pyfr_drag(bench, name)
    cylinder.settled(bench, HEADLINE)


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    yield "pyfr", {"version": call(bench.folder, "--version").strip()}
    yield "drag", drag(bench)
    for name, (_, _, points) in KERNELS.items():
        pyfr, strake = kernel_runs(bench, name)
        jobs = {"strake": strake, "pyfr": partial(pyfr.stretch, SAFE_STEP, 60)}
        per_point = 1e9 / (RINGS * AROUND * points)
        result = {
            code: scaled(times["evaluation_seconds"], per_point)
            for code, times in interleave(jobs, bench.repeats).items()
        }
        result["ratio"] = ratio(result["pyfr"], result["strake"])
        for key, values in result.items():
            show(f"{name}, ns a point: {key}", values)
        yield name, result

    jobs = {"strake": partial(stretch, bench, cylinder.settled(bench, HEADLINE), 2, WARM_UP)}
    for name, (settings, _) in SETTINGS.items():
        pyfr = Pyfr(mesh_file(bench, HEADLINE, range(RINGS)), FLOW, **settings)
        jobs[name] = partial(pyfr.stretch, SAFE_STEP, 40)
    times = interleave(jobs, bench.repeats)
    result = {"strake": times["strake"]["cost"]}
    for name in SETTINGS:
        step = pyfr_step(bench, name)
        cost = scaled(times[name]["step_seconds"], 1 / step)
        result[name] = {"step": step, "cost": cost, "ratio": ratio(cost, result["strake"])}
        show(f"time to solution, {name} PyFR over Strake", result[name]["ratio"])
    yield "time to solution", result

"""The paper's cylinder: its meshes, its shedding flow on each, and their stable steps."""

from dataclasses import replace
from pathlib import Path

from annulus import INNER_RADIUS, RINGS, Annulus
from runner import PROJECT, Bench, Case, RunFailed

PAPER = Case(PROJECT / "examples/cylinder/paper.ini").changed(output={"checkpoint_every": ""})
HEADLINE = Annulus(layers=4, wall_size=0.001)

# A start that both codes resolve, since it does not slip along the wall.
SMOOTH_U = f"tanh(4*(sqrt(x*x + y*y) - {INNER_RADIUS}))"

# For the predictor and the Jacobian's renewal to reach their usual state in a timed run.
WARM_UP = 12
SETTLING_STEPS = 300


def generated(mesh: Annulus) -> Case:
    return PAPER.changed(mesh={"layers": mesh.layers, "wall_size": mesh.wall_size})


def explicit(case: Case, step: float) -> Case:
    return case.changed(split={"implicit": "none"}, time={"step": step})


def mesh_file(bench: Bench, mesh: Annulus, rings: range, triangles: bool = False) -> Path:
    shape = "triangles" if triangles else "quadrilaterals"
    path = bench.cache(f"{mesh.name}-rings-{rings.start}-{rings.stop}-{shape}.msh")
    return path if path.exists() else mesh.write(path, rings, triangles)


def band(bench: Bench, mesh: Annulus, rings: range = range(RINGS), triangles: bool = False) -> Case:
    """Some of the rings, from the smooth start."""
    return PAPER.changed(
        mesh={"file": mesh_file(bench, mesh, rings, triangles)},
        split={"where": f"hypot(x, y) < {mesh.interface_radius}"},
        initial={"u": SMOOTH_U, "v": 0},
        boundary_wall={"type": "farfield" if rings.start else "adiabatic-wall"},
    )


def shedding(bench: Bench) -> Path:
    """A checkpoint in the shedding flow, on some mesh of the whole annulus."""
    if bench.shedding:
        return bench.shedding
    coarse = generated(Annulus(layers=1, wall_size=0.05)).changed(
        mesh={"cells": "48, 32"}, split={"implicit": "auto"}, output={"history_every": 1000}
    )
    return bench.flow("shedding", coarse.changed(time={"end": 80}))[0]


def explicit_step(bench: Bench, mesh: Annulus) -> float:
    """Bisected on the rings at the wall, which set it."""
    case = band(bench, mesh, range(8)).changed(split={"implicit": "none"})
    return bench.stable_step(f"explicit-{mesh.name}", replace(case, start=shedding(bench)))


def split_step(bench: Bench, mesh: Annulus, formulation: str = "hdg-ip") -> float:
    """Bisected on the rings round the interface; from the wall where that is near."""
    rings = range(0 if mesh.layers <= 4 else mesh.layers - 2, mesh.layers + 10)
    case = band(bench, mesh, rings).changed(
        space={"implicit": formulation}, newton={"tolerance": 1e-6}
    )
    return bench.stable_step(f"{formulation}-{mesh.name}", replace(case, start=shedding(bench)))


def settled(bench: Bench, mesh: Annulus, steps: int = SETTLING_STEPS) -> Case:
    """The split run in shedding flow at its largest stable step, past the disturbance that
    interpolation makes. The whole mesh may need a step a little below its band's."""
    case = replace(generated(mesh), start=shedding(bench))
    inner = replace(band(bench, mesh, range(1)), start=case.start)
    began = bench.flow("clock", explicit(inner, 1e-9).changed(time={"end": 0}))[1]["time"]
    step = split_step(bench, mesh)

    def settle(step: float) -> Path:
        timing = {"step": step, "end": began + steps * step}
        return bench.flow(mesh.name, case.changed(time=timing, output={"history_every": 10}))[0]

    def first_stable() -> float:
        for share in (1, 0.96, 0.92):
            try:
                settle(share * step)
            except RunFailed:
                continue
            return share * step
        raise RunFailed(f"{mesh.name} fails well below its bisected step of {step:.4g}")

    step = bench.cached(f"settled-{mesh.name}", (case, step, steps), first_stable)
    return replace(case.changed(time={"step": step}), start=settle(step))

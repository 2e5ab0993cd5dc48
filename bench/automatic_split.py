"""The automatic split and step against a sweep of splits, by time for each unit of flow time."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from annulus import Annulus
from cylinder import WARM_UP, generated, settled
from runner import PROJECT, Bench, Case, Json, RunFailed
from timing import Sample, interleave, ratio, show, stretch

CYLINDERS = {
    mesh.name: mesh
    for mesh in (Annulus(layers, size) for size in (0.001, 0.01, 0.003) for layers in (4, 16))
}
CORPUS = {
    "zefr_flatplate": "flat-plate.ini",
    "zefr_naca0012_quad_o4": "inviscid-aerofoil.ini",
    "pyfr_cylinder_mixed_o2": "mixed-cylinder.ini",
}

# Where each run from the free stream ends. The cylinders need theirs only to show that they start.
START_END = dict.fromkeys(CYLINDERS, 0.1) | dict.fromkeys(CORPUS, 1.5) | {"naca0012": 0.3}

# The sweep's steps, as multiples of the automatic one. Each gets the least region that can take it.
FACTORS = (1 / 4, 1 / 1.6, 1.6, 4)
LAYERS_STEP = 5e-4  # On the cylinders, the wall layers stand for all steps up to this.


def untuned_cases() -> dict[str, Case]:
    cases = {}
    if corpus := os.environ.get("STRAKE_MESH_CORPUS"):
        for name, file in CORPUS.items():
            mesh = Path(corpus).resolve() / f"{name}.msh"
            cases[name] = Case(PROJECT / "bench/cases" / file, {"mesh.file": mesh})
    else:
        print(f"  skipped {', '.join(CORPUS)}: STRAKE_MESH_CORPUS is not set")
    cases["naca0012"] = Case(PROJECT / "examples/naca0012/naca0012.ini")
    cases |= {name: generated(mesh).changed(initial={"v": 0}) for name, mesh in CYLINDERS.items()}
    return {
        name: case.changed(split={"implicit": "auto"}, time={"end": 1})
        for name, case in cases.items()
    }


def plan_of(bench: Bench, case: Case) -> Json:
    """An all-explicit plan states no accuracy limit, though the sweep's splits must keep to it."""
    plan = bench.plan(case)
    if "step_limit" not in plan:
        plan["step_limit"] = bench.plan(case.changed(split={"implicit": "all"}))["step_limit"]
    return plan


def start_up(bench: Bench, name: str, case: Case) -> tuple[Path, Json]:
    return bench.flow(f"start-{name}", case.changed(time={"end": START_END[name]}))


def prepare(bench: Bench) -> None:
    for name, case in untuned_cases().items():
        start_up(bench, name, case)
    for mesh in CYLINDERS.values():
        settled(bench, mesh)


def sweep(name: str, case: Case, plan: Json) -> dict[str, Case]:
    splits = {"automatic": case}
    if plan["implicit_elements"]:
        splits["explicit"] = case.changed(split={"implicit": "none"})
    least = 1.2 * plan["explicit_step"]
    if name in CYLINDERS:
        splits["layers"] = case.changed(split={"group": "layers"})
        least = LAYERS_STEP
    for step in sorted({min(factor * plan["step"], plan["step_limit"]) for factor in FACTORS}):
        if step > least and abs(step / plan["step"] - 1) > 0.1:
            splits[f"step {step:.3g}"] = case.changed(time={"step": step})
    return splits


def attempt(bench: Bench, label: str, case: Case) -> Sample:
    """A fixed step has no recovery, so a split of the sweep may fail, and then cannot be best."""
    try:
        sample = stretch(bench, case, 1.5, 0 if label == "explicit" else WARM_UP)
    except RunFailed:
        if "time.step" not in case.settings:
            raise
        sample = {}
    keys = ("cost", "step", "steps", "implicit_elements", "solves_per_stage")
    return {key: sample.get(key, float("inf") if key == "cost" else 0) for key in keys}


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    for name, case in untuned_cases().items():
        plan = plan_of(bench, case)
        flow, start = start_up(bench, name, case)
        case = replace(
            case, start=settled(bench, CYLINDERS[name]).start if name in CYLINDERS else flow
        )
        splits = sweep(name, case, plan)
        jobs = {label: partial(attempt, bench, label, each) for label, each in splits.items()}
        times = interleave(jobs, bench.repeats)
        best = min(times, key=lambda label: times[label]["cost"]["median"])
        chosen = times["automatic"]["cost"]
        result = {
            "start": {
                key: start[key] for key in ("time", "steps", "rejected_steps", "factorizations")
            },
            "sweep": times,
            "best": best,
            "over_best": ratio(chosen, times[best]["cost"]),
            "speedup": ratio(times["explicit"]["cost"] if "explicit" in times else chosen, chosen),
            "predicted": plan["predicted_speedup"],
        }
        show(f"{name}: automatic over the best ({best})", result["over_best"])
        show(f"{name}: speed-up, predicted {result['predicted']:.3g}", result["speedup"])
        yield name, result

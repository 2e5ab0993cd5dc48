"""Stepping from Python against the program, and sampling a million points."""

import importlib
import os
import resource
import sys
import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from against_release import EXAMPLES
from runner import PROJECT, Bench, Case, Json
from timing import Sample, interleave, ratio, show

CYLINDER = Case(EXAMPLES / "cylinder/cylinder.ini")
SPHERE = Case(EXAMPLES / "sphere/sphere.ini")

# Each takes under a second. The first has the shortest steps, which show Python's share most.
STEPPED = {
    "couette": Case(EXAMPLES / "couette/couette.ini").changed(time={"end": 8}),
    "cylinder": CYLINDER.changed(time={"end": 0.2}),
    "taylor-green": Case(EXAMPLES / "taylor-green/taylor-green.ini").changed(
        mesh={"cells": "6, 6, 6"}, time={"end": 0.25}
    ),
}
SAMPLED = {"cylinder": CYLINDER, "sphere": SPHERE, "prisms": Case(EXAMPLES / "sphere/prisms.ini")}
POINTS = 1_000_000


def package(bench: Bench) -> Any:
    """The checkout's, on the library beside the program."""
    os.environ["STRAKE_LIBRARY"] = str(bench.program.with_name("libstrake.so"))
    sys.path.insert(0, str(PROJECT / "python"))
    return importlib.import_module("strake")


def cpu_seconds(who: int) -> float:
    usage = resource.getrusage(who)
    return usage.ru_utime + usage.ru_stime


def by_program(bench: Bench, case: Case) -> Sample:
    began, used = time.perf_counter(), cpu_seconds(resource.RUSAGE_CHILDREN)
    summary = bench.run(case)
    return {
        "seconds": time.perf_counter() - began,
        "cpu_seconds": cpu_seconds(resource.RUSAGE_CHILDREN) - used,
        "stepping_seconds": summary["stepping_seconds"],
        "steps": summary["steps"],
    }


def by_run(strake: Any, bench: Bench, case: Case) -> Sample:
    began, used = time.perf_counter(), time.process_time()
    keys = strake.Case.read(case.file) | case.settings
    strake.run(keys, bench.output, overwrite=True, threads=1, progress=False)
    return {"seconds": time.perf_counter() - began, "cpu_seconds": time.process_time() - used}


def by_advance(strake: Any, case: Case) -> Sample:
    with strake.Simulation(strake.Case.read(case.file) | case.settings, threads=1) as flow:
        began = time.perf_counter()
        flow.advance(progress=False)
        return {"stepping_seconds": time.perf_counter() - began}


def sampling(strake: Any, case: Case) -> Json:
    """In random order: all over the mesh's box, and round the body."""
    random = np.random.default_rng(1)
    with strake.Simulation(strake.Case.read(case.file) | case.settings, threads=1) as flow:
        reach = np.abs(flow.solution().points).max(axis=0)
        seconds = {}
        for name, extent in ("everywhere", reach), ("near", 1):
            points = extent * random.uniform(-1, 1, (POINTS, flow.dimension))
            began = time.perf_counter()
            flow.sample(points, outside="nan")
            seconds[name] = time.perf_counter() - began
    return seconds


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    strake = package(bench)
    for name, case in STEPPED.items():
        jobs = {
            "program": partial(by_program, bench, case),
            "run": partial(by_run, strake, bench, case),
            "advance": partial(by_advance, strake, case),
        }
        times = interleave(jobs, 2 * bench.repeats)
        ratios = {
            f"{job}, {key}": ratio(times[job][key], times["program"][key])
            for job in ("run", "advance")
            for key in times[job]
        }
        for label, values in ratios.items():
            show(f"{name}: {label} over the program's", values)
        # The machine's drift only ever adds time.
        best = [min(times[job]["stepping_seconds"]["all"]) for job in ("advance", "program")]
        print(f"  {name}: the best stepping of each, {best[0] / best[1]:.3f}", flush=True)
        yield name, times | {"ratios": ratios}
    for name, case in SAMPLED.items():
        seconds = sampling(strake, case)
        for where, value in seconds.items():
            print(f"  {name}: a million points {where} take {value:.1f} s", flush=True)
        yield f"sampling {name}", seconds

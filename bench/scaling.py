"""Time and memory for each element of a whole explicit run, with ten times the elements."""

from collections.abc import Iterator
from functools import partial

from cylinder import PAPER, explicit
from runner import Bench, Json
from timing import interleave, ratio, show, whole_run

CELLS = {"small": "128, 32", "large": "320, 128"}
STEP, STEPS = 1e-8, 40


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    case = explicit(PAPER, STEP).changed(time={"end": STEPS * STEP})
    jobs = {
        name: partial(whole_run, bench, case.changed(mesh={"cells": cells, "wake_angle": ""}))
        for name, cells in CELLS.items()
    }
    runs = interleave(jobs, bench.repeats)
    yield "runs", runs
    for key in runs["small"]:
        growth = ratio(runs["large"][key], runs["small"][key], 1 / 10)
        show(f"{key} for each element, large over small", growth)
        yield key, growth

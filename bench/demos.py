"""The two demos, from start to exit: on two threads against one, and against the first release."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from against_release import EXAMPLES, release_of, whole
from runner import Bench, Case, Json
from sphere import SPHERE
from timing import interleave, ratio, show

CYLINDER = Case(EXAMPLES / "cylinder/cylinder.ini")


def prepare(bench: Bench) -> None:
    release_of(bench)


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    for name, case in ("demo", CYLINDER), ("demo-3d", SPHERE):
        two = replace(case, threads=2)
        jobs = {"one thread": partial(whole, bench, case), "now": partial(whole, bench, two)}
        if case is CYLINDER:
            jobs["the release"] = partial(whole, release_of(bench), two)
        times = interleave(jobs, bench.repeats)
        show(f"{name}: seconds on two threads", times["now"]["seconds"])
        gains = {
            other: ratio(times[other]["seconds"], times["now"]["seconds"])
            for other in jobs
            if other != "now"
        }
        for other, gain in gains.items():
            show(f"{name}: times as fast as {other}", gain)
        yield name, times | {"gains": gains}

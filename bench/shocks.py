"""What shock capturing costs a smooth flow, and what lines gain on the viscous shock tube."""

from collections.abc import Iterator
from functools import partial

from against_release import EXAMPLES
from runner import Bench, Case, Json
from timing import Sample, interleave, ratio, show, stretch

SMOOTH = {
    "vortex": Case(EXAMPLES / "vortex/vortex.ini", {"split.implicit": "none", "time.end": 0.15}),
    "cylinder": Case(EXAMPLES / "cylinder/cylinder.ini", {"time.end": 0.6}),
    "taylor-green": Case(
        EXAMPLES / "taylor-green/taylor-green.ini", {"mesh.cells": "6,6,6", "time.end": 0.1}
    ),
}
TUBE = Case(EXAMPLES / "shock-tube/viscous.ini")

# The tube's step grows as its thin gas is compressed, so it is timed early on and at its end.
TUBE_TIMES = 0.005, 1


def tube_at(bench: Bench, time: float) -> Case:
    start, _ = bench.flow(f"tube-{time}", TUBE.changed(time={"end": time}))
    return Case(TUBE.file, start=start)


def prepare(bench: Bench) -> None:
    for time in TUBE_TIMES:
        tube_at(bench, time)


def step_seconds(bench: Bench, case: Case) -> Sample:
    summary = bench.run(case)
    return {"seconds": summary["stepping_seconds"] / summary["steps"]}


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    for name, case in SMOOTH.items():
        jobs = {
            choice: partial(step_seconds, bench, case.changed(space={"shock_capturing": choice}))
            for choice in ("false", "auto", "true")
        }
        times = interleave(jobs, 3 * bench.repeats)
        for choice in "auto", "true":
            times[choice]["ratio"] = ratio(times[choice]["seconds"], times["false"]["seconds"])
            show(f"{name}: a step under {choice}, over one under false", times[choice]["ratio"])
        yield name, times
    for time in TUBE_TIMES:
        case = tube_at(bench, time)
        cases = {"lines": case, "explicit": case.changed(split={"implicit": "none"})}
        stretches = {key: partial(stretch, bench, each, 2, 20) for key, each in cases.items()}
        times = interleave(stretches, bench.repeats)
        gain = ratio(times["explicit"]["cost"], times["lines"]["cost"])
        show(f"viscous tube at t = {time}: times as fast as all-explicit", gain)
        yield f"tube at {time}", times | {"gain": gain}

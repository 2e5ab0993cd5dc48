"""The two demos, from start to exit: on two threads against one, and against the first release."""

from collections.abc import Iterator
from dataclasses import replace

from against_release import EXAMPLES, release_of
from relay import seconds_in_relay
from runner import Bench, Case, Json
from sphere import SPHERE
from timing import ratio, show, spread

CYLINDER = Case(EXAMPLES / "cylinder/cylinder.ini")

# The lengths that the first round expects. Later ones go by the round before.
GUESS = {"now": 1.0, "one thread": 1.7, "two at once": 1.85, "the release": 2.2}


def prepare(bench: Bench) -> None:
    release_of(bench)


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    for name, case in ("demo", CYLINDER), ("demo-3d", SPHERE):
        two = replace(case, threads=2)
        runs = {
            "one thread": [(bench, case)],
            "now": [(bench, two)],
            "two at once": [(bench, case)] * 2,
        }
        if case is CYLINDER:
            runs["the release"] = [(release_of(bench), two)]
        rounds: list[dict[str, float]] = []
        for _ in range(bench.repeats):
            rounds.append(seconds_in_relay(runs, rounds[-1] if rounds else GUESS))
        seconds = {run: spread([each[run] for each in rounds]) for run in runs}
        show(f"{name}: seconds on two threads", seconds["now"])
        others = [other for other in ("one thread", "the release") if other in runs]
        gains: Json = {other: ratio(seconds[other], seconds["now"]) for other in others}
        for other, gain in gains.items():
            show(f"{name}: times as fast as {other}", gain)
        # Runs that share nothing show how much the machine's second core is worth.
        gains["second core"] = ratio(seconds["one thread"], seconds["two at once"], 2)
        show(f"{name}: output of two runs at once", gains["second core"])
        yield name, {run: {"seconds": each} for run, each in seconds.items()} | {"gains": gains}

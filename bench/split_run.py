"""The split cylinder with 128 implicit elements: speed-up, threads, memory and a profile."""

import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from cylinder import HEADLINE, WARM_UP, band_step, explicit, explicit_step, generated, settled
from runner import Bench, Case, Json
from timing import interleave, ratio, show, spread, stretch, whole_run


def cases(bench: Bench) -> dict[str, Case]:
    primal = settled(bench, HEADLINE)
    mixed_step = primal.settings["time.step"] / band_step(bench, HEADLINE)
    mixed_step *= band_step(bench, HEADLINE, "hdg-mx")
    return {
        "explicit": explicit(primal, explicit_step(bench, HEADLINE)),
        "hdg-ip": primal,
        "hdg-mx": primal.changed(space={"implicit": "hdg-mx"}, time={"step": mixed_step}),
        "two threads": replace(primal, threads=2),
    }


def profile(bench: Bench, case: Case) -> Json:
    """Each function's percentage of the samples while stepping; empty without a working perf."""
    data = bench.folder / "perf.data"
    data.unlink(missing_ok=True)

    def record(process: int, seconds: float) -> None:
        command = ["perf", "record", "-o", str(data), "-p", str(process), "sleep", str(seconds)]
        subprocess.run(command, capture_output=True, check=False)

    if not shutil.which("perf"):
        return {}
    stretch(bench, case, 3, WARM_UP, record)
    command = ["perf", "report", "-i", str(data), "--stdio", "--quiet", "--sort", "symbol"]
    report = subprocess.run(command, capture_output=True, text=True, check=False).stdout
    rows = [line.split() for line in report.splitlines() if "%" in line]
    return {row[2]: float(row[0].rstrip("%")) for row in rows[:30]}


def prepare(bench: Bench) -> None:
    cases(bench)


def measure(bench: Bench) -> Iterator[tuple[str, Json]]:
    runs = cases(bench)
    jobs = {name: partial(stretch, bench, case, 3, WARM_UP) for name, case in runs.items()}
    jobs["explicit"] = partial(stretch, bench, runs["explicit"], 2)
    jobs["explicit, two threads"] = partial(stretch, bench, replace(runs["explicit"], threads=2), 1)
    times = interleave(jobs, bench.repeats)
    yield "times", times
    for label, above, below in (
        ("speed-up of IMEX-IP", "explicit", "hdg-ip"),
        ("speed-up of IMEX-MX", "explicit", "hdg-mx"),
        ("two threads against one, split", "hdg-ip", "two threads"),
        ("two threads against one, explicit", "explicit", "explicit, two threads"),
    ):
        values = ratio(times[above]["cost"], times[below]["cost"])
        show(label, values)
        yield label, values
    show("linear solves for each implicit stage", times["hdg-ip"]["solves_per_stage"])

    peak = spread(
        [whole_run(bench, generated(HEADLINE).changed(time={"end": 1e-3}))["bytes"] / 1e6]
    )
    show("peak memory of a whole run, MB", peak)
    yield "peak megabytes", peak
    yield "profile", profile(bench, runs["hdg-ip"])

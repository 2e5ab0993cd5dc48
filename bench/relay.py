"""Times whole runs that take turns on the machine, so that all meet the same drift."""

import signal
import subprocess
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace

from runner import Bench, Case, RunFailed
from timing import start

# The shortest turn: long beside the time to refill the caches, and short beside the drift.
TURN_SECONDS = 0.5


Process = subprocess.Popen[str]


def take_turn(processes: Sequence[Process], seconds: float) -> float:
    """Lets stopped runs go on together for that long, or to their exits. Sums the time they had."""
    began, spent = time.perf_counter(), 0.0
    for process in processes:
        process.send_signal(signal.SIGCONT)
    for process in processes:
        try:
            message = process.communicate(timeout=max(0, began + seconds - time.perf_counter()))[1]
        except subprocess.TimeoutExpired:
            process.send_signal(signal.SIGSTOP)
        else:
            if process.returncode:
                raise RunFailed(f"{process.args!r}: {message.strip()}")
        spent += time.perf_counter() - began
    return spent


def seconds_in_relay(
    teams: Mapping[str, Sequence[tuple[Bench, Case]]], lengths: Mapping[str, float]
) -> dict[str, float]:
    """From start to exit, as the mean of each team's runs, which share their turns.

    Turns go by the expected `lengths`, so that all end together.
    """
    unit = TURN_SECONDS / min(lengths[name] for name in teams)
    spent = dict.fromkeys(teams, 0.0)
    with ExitStack() as stack:
        live: dict[str, list[Process]] = {name: [] for name in teams}
        members = [(name, *run) for name, team in teams.items() for run in team]
        for index, (name, bench, case) in enumerate(members):
            own = replace(bench, folder=bench.folder / f"relay-{index}")
            own.folder.mkdir(exist_ok=True)
            process = stack.enter_context(start(own, case))
            stack.callback(process.kill)
            process.send_signal(signal.SIGSTOP)
            live[name].append(process)
        while any(live.values()):
            for name, team in live.items():
                spent[name] += take_turn(team, unit * lengths[name]) / len(teams[name])
                team[:] = [each for each in team if each.returncode is None]
    return spent

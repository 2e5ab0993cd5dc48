"""Times runs that take turns in one thread, so briefly that all meet the same drift."""

import ctypes
import time
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from runner import Bench, Case, Json, RunFailed
from timing import spread

# Long beside the time to refill the caches, and short beside the machine's drift.
TURN_SECONDS = 0.15
TURNS_A_ROUND = 8

Observer = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.c_void_p, ctypes.c_void_p)


class Options(ctypes.Structure):
    """As every release takes them."""

    _fields_ = (
        ("size", ctypes.c_size_t),
        ("threads", ctypes.c_int),
        ("observer", Observer),
        ("context", ctypes.c_void_p),
    )


class Error(ctypes.Structure):
    _fields_ = (("status", ctypes.c_int), ("message", ctypes.c_char * 1024))


class Stepper:
    """A case with a fixed step, in the library that lies beside a bench's program."""

    def __init__(self, bench: Bench, case: Case) -> None:
        self.library = ctypes.CDLL(str(bench.program.with_name("libstrake.so")))
        self.library.strake_time.restype = ctypes.c_double
        self.step = float(case.settings["time.step"])
        self.deadline = 0.0
        self.observer = Observer(lambda *_: time.perf_counter() < self.deadline)
        self.description, self.flow = ctypes.c_void_p(), ctypes.c_void_p()
        self.call("case_read", bytes(case.file), ctypes.byref(self.description))
        for key, value in case.settings.items():
            self.call("case_set", self.description, f"{key}={value}".encode())
        options = Options(ctypes.sizeof(Options), 1, self.observer)
        self.call("create", self.description, ctypes.byref(options), ctypes.byref(self.flow))

    def call(self, name: str, *arguments: Any) -> None:
        error = Error()
        if getattr(self.library, f"strake_{name}")(*arguments, ctypes.byref(error)):
            raise RunFailed(error.message.decode())

    def close(self) -> None:
        self.library.strake_destroy(self.flow)
        self.library.strake_case_destroy(self.description)

    def turn(self, seconds: float) -> tuple[float, int]:
        """The time and number of the whole steps that last at least that long."""
        before, began = self.library.strake_time(self.flow), time.perf_counter()
        self.deadline = began + seconds
        self.call("advance", self.flow, ctypes.c_double(1e4))
        spent = time.perf_counter() - began
        return spent, round((self.library.strake_time(self.flow) - before) / self.step)


def steps_in_turns(runs: Sequence[tuple[Bench, Case]], rounds: int) -> list[Json]:
    """The spread of the seconds that a step takes in each run."""
    with ExitStack() as stack:
        steppers = []
        for run in runs:
            steppers.append(Stepper(*run))
            stack.callback(steppers[-1].close)
        # The first step touches its memory for the first time, and may take twice as long.
        for stepper in steppers:
            stepper.turn(TURN_SECONDS)
        length = 0.7 * max(stepper.turn(TURN_SECONDS)[0] for stepper in steppers)
        costs: list[list[float]] = [[] for _ in runs]
        for _ in range(rounds):
            turns = [[each.turn(length) for each in steppers] for _ in range(TURNS_A_ROUND)]
            for cost, own in zip(costs, zip(*turns, strict=True), strict=True):
                cost.append(sum(spent for spent, _ in own) / sum(steps for _, steps in own))
    return [spread(cost) for cost in costs]

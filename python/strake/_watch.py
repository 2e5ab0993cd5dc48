"""All that the library calls back: steps, notes and fields. No exception may leave these."""

import ctypes
import logging
import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from ._errors import Error, InputError
from ._functions import Given, Layout, evaluate
from ._library import NOTE_EVENT, STEP_EVENT, ArrayField, Observer, Options
from ._progress import Bar
from ._signals import diverted

# Of the time, for watching steps. Waiting for the GIL counts too, so a busy thread costs little.
OBSERVER_SHARE = 0.002

logger = logging.getLogger("strake")


class Step(NamedTuple):
    """Where a flow stands after a step."""

    time: float
    """In a steady run, the iteration count."""
    steps: int
    """The count since time zero."""
    step: float
    """The length of the last one."""
    residual: float
    """In a steady run, relative to the first; otherwise 0."""


OnStep = Callable[[Step], object]


class Watch:
    """Serves one simulation or command, and must outlive it."""

    def __init__(self) -> None:
        self.notes: list[str] = []
        self.time = 0.0
        self.stopping = False
        self.between_steps = False  # on_step is running
        self._callbacks: list[Any] = []
        self._has_unsteady_field = False
        self._on_step: OnStep | None = None
        self._bar: Bar | None = None
        self._exception: BaseException | None = None
        self._in_users_code = False

    def options(self, threads: int | None, on_step: OnStep | None = None) -> Options:
        count = 0 if threads is None else operator.index(threads)
        if threads is not None and not 0 < count < 2**31:
            raise InputError(f"{threads} threads cannot be used; give 1 or more, or None")
        self._callbacks.append(observer := Observer(self._observe))
        return Options(ctypes.sizeof(Options), count, observer, None, 3, self.share(on_step))

    def share(self, on_step: OnStep | None) -> float:
        """Where every step runs Python anyway, each is watched."""
        return 0 if on_step is not None or self._has_unsteady_field else OBSERVER_SHARE

    def field(self, given: Given, layout: Layout, unsteady: bool) -> Any:
        def fill(_: None, count: int, positions: int, time: float, values: int) -> bool:
            return self._guard(evaluate, given, layout, count, positions, time, values)

        self._has_unsteady_field |= unsteady
        self._callbacks.append(field := ArrayField(fill))
        return field

    def close(self) -> None:
        """Lets go of the user's functions, once the library has."""
        self._callbacks.clear()

    @contextmanager
    def calling(self, on_step: OnStep | None = None, bar: Bar | None = None) -> Iterator[None]:
        """Surrounds a call of the library, and then raises what its callbacks caught."""
        if on_step is not None and not callable(on_step):
            raise InputError(f"on_step must be a function, not a {type(on_step).__name__}")
        outer = self._on_step, self._bar, self._exception, self._in_users_code, self.between_steps
        self._on_step, self._bar, self._exception = on_step, bar, None
        self._in_users_code = self.between_steps = False
        try:
            with diverted(self._interrupt):
                yield
        except Error:
            if self._exception is None:
                raise
        finally:
            caught = self._exception
            self._on_step, self._bar, self._exception = outer[:3]
            self._in_users_code, self.between_steps = outer[3:]
            if bar:
                bar.clear()
        if caught is not None:
            try:
                raise caught
            finally:
                del caught  # which its traceback would hold in a cycle

    def _interrupt(self, exception: BaseException) -> None:
        """The first signal waits for the end of the step. Another breaks into a stuck function."""
        if self._exception is None:
            self._exception = exception
        elif self._in_users_code:
            raise exception

    def _guard(self, function: Callable[..., object], *arguments: Any) -> bool:
        """False if the function raises, or itself says False."""
        try:
            try:
                self._in_users_code = True
                return function(*arguments) is not False
            finally:
                self._in_users_code = False
        except BaseException as exception:
            if self._exception is None:
                self._exception = exception
            return False

    def _observe(self, _: None, pointer: Any) -> bool:
        return self._guard(self._hear, pointer[0]) and self._exception is None and not self.stopping

    def _hear(self, event: Any) -> object:
        if event.kind == NOTE_EVENT:
            if self._bar:
                self._bar.clear()
            self.notes.append(note := event.text.decode(errors="replace"))
            logger.warning("%s", note)
        if event.kind != STEP_EVENT:
            return None
        self.time = event.time
        if self._bar:
            self._bar.show(event)
        if self._on_step is None:
            return None
        step = Step(event.time, event.steps, event.step, event.residual)
        self.between_steps = True
        try:
            answer = self._on_step(step)
            return not (isinstance(answer, bool | np.bool_) and not answer)
        finally:
            self.between_steps = False

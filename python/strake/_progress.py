"""A progress bar, for a terminal or a notebook."""

import importlib
import os
import sys
import threading
import time
from abc import ABC, abstractmethod
from typing import Any

SECONDS_BEFORE_FIRST, SECONDS_BETWEEN, SECONDS_BETWEEN_LINES = 0.5, 0.2, 60
WIDTH = 16


class Bar(ABC):
    """Shows itself only once a call has lasted a while, and goes away at its end."""

    interval: float = SECONDS_BETWEEN

    def __init__(self, start: float | None, wait: float) -> None:
        self._start = start
        self._due = time.monotonic() + wait
        self._marks: list[tuple[float, float]] = []  # of the clock and the share done

    def show(self, event: Any) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + self.interval
        done = event.fraction
        if event.residual:
            state = f"iteration {event.steps}  residual {event.residual:.2e}"
        else:
            state = f"t = {event.time:.5g}  dt = {event.step:.3g}  step {event.steps}"
            if self._start and done > 0 and event.time / done > self._start:
                done = max(0, (event.time - self._start) / (event.time / done - self._start))
        self._draw(done, f"{int(100 * done):3d}%{self._time_left(now, done)}  {state}")

    def _time_left(self, now: float, done: float) -> str:
        """By the later part of the call, since the first steps are gentle and slow."""
        marks = self._marks
        if not marks or now - marks[0][0] > 2 * (marks[-1][0] - marks[0][0]):
            marks.append((now, done))
        then, before = marks[max(0, len(marks) - 2)]
        if done <= before:
            return ""
        left = round((1 - done) * (now - then) / (done - before))
        return f"  {left // 3600}:{left // 60 % 60:02}:{left % 60:02} left"

    @abstractmethod
    def _draw(self, done: float, state: str) -> None: ...

    @abstractmethod
    def clear(self) -> None: ...


class TerminalBar(Bar):
    _showing = False

    def _draw(self, done: float, state: str) -> None:
        line = f"[{'#' * int(done * WIDTH):.<{WIDTH}}] {state}"
        columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80
        # A line that wraps could not be drawn over.
        print(f"\r{line[: columns - 1]}\033[K", end="", file=sys.stderr, flush=True)
        self._showing = True

    def clear(self) -> None:
        if self._showing:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
        self._showing = False


class LogBar(Bar):
    interval = SECONDS_BETWEEN_LINES

    def _draw(self, done: float, state: str) -> None:
        print(state, file=sys.stderr, flush=True)

    def clear(self) -> None:
        pass


class NotebookBar(Bar):
    _place: Any = None

    def _draw(self, done: float, state: str) -> None:
        bar = f'<progress value="{done:.4f}"></progress> <code>{state}</code>'
        content = {"text/html": bar, "text/plain": state}
        if self._place:
            self._place.update(content, raw=True)
        else:
            display = importlib.import_module("IPython.display").display
            self._place = display(content, raw=True, display_id=True)

    def clear(self) -> None:
        if self._place:
            self._place.update({"text/plain": ""}, raw=True)


def _in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def _in_terminal() -> bool:
    try:
        return os.isatty(sys.stderr.fileno())
    except (AttributeError, OSError, ValueError):  # it is None, closed, or not a file
        return False


def _is_main() -> bool:
    """Bars of several threads or processes would draw over each other."""
    processes = sys.modules.get("multiprocessing")
    is_child = processes is not None and processes.parent_process() is not None
    return threading.current_thread() is threading.main_thread() and not is_child


def make_bar(progress: bool | None, start: float | None = None) -> Bar | None:
    """`start` is the flow's time as the call begins, if the bar should begin there."""
    if not (_is_main() if progress is None else progress):
        return None
    wait = 0 if progress else SECONDS_BEFORE_FIRST
    if _in_notebook():
        return NotebookBar(start, wait)
    if _in_terminal():
        return TerminalBar(start, wait)
    return LogBar(start, wait) if progress else None

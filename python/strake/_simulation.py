"""A flow in memory."""

import math
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_double, c_size_t, c_void_p
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._case import CaseLike, as_case
from ._errors import ClosedError, InputError
from ._functions import Array, real_array
from ._library import FilePath, call, encode, library
from ._progress import make_bar
from ._watch import OnStep, Watch


class Solution(NamedTuple):
    """The whole flow, with a row for each quadrature point of each element."""

    points: Array
    """(n, D)"""
    values: Array
    """(n, D + 2): rho, u, v, [w,] p."""
    weights: Array
    """(n,): each point's share of the volume, so `weights @ values[:, 0]` is the mass."""
    elements: NDArray[np.intc]
    """(n,): each point's element, counted from 0."""


def _destroy(handle: c_void_p, watch: Watch) -> None:
    library.strake_destroy(handle)
    handle.value = None
    watch.close()


class Simulation:
    """A case's flow, to advance and look at. It writes no file but those of `save`.

    >>> with Simulation(case) as flow:
    ...     flow.advance(10.0)
    ...     values = flow.sample(points)

    `case` is a Case, a dict for one, or a case file; later changes to it have no effect. The flow
    starts at time zero, or from the checkpoint or result folder `restart`. `threads` defaults to
    all cores. Calls from several threads take turns, and other simulations run alongside.
    """

    __module__ = "strake"

    def __init__(
        self, case: CaseLike, *, restart: FilePath | None = None, threads: int | None = None
    ) -> None:
        self._lock = threading.RLock()
        self._depth = 0  # of calls under way, in the thread that holds the lock
        self._watch = watch = Watch()
        self._handle = c_void_p()
        self._release = weakref.finalize(self, _destroy, self._handle, watch)
        self._release.atexit = False  # a daemon thread may still be stepping
        try:
            with as_case(case)._open_with_functions(watch) as description, watch.calling():
                call("create", description, watch.options(threads), self._handle)
            self._dimension: int = library.strake_simulation_dimension(self._handle)
            self._end: float = library.strake_end_time(self._handle)
            if restart is not None:
                self.load(restart)
        except BaseException:
            self.close()
            raise

    @property
    def dimension(self) -> int:
        """D: 2 or 3."""
        return self._dimension

    @property
    def time(self) -> float:
        """The flow's time; in a steady case, the iteration count."""
        self._require_open()
        return self._watch.time

    @property
    def notes(self) -> list[str]:
        """Sentences on what did not stop the flow but bears on its numbers."""
        return list(self._watch.notes)

    @property
    def closed(self) -> bool:
        """Whether `close` has been called."""
        return self._watch.stopping

    def advance(
        self,
        time: float | None = None,
        *,
        on_step: OnStep | None = None,
        progress: bool | None = None,
    ) -> None:
        """Steps to `time`, or to the case's end. A steady case iterates to its tolerance.

        `on_step(step)` is called after each step. It may look at the flow or save it, and stops
        the stepping by returning False. `progress` turns the bar on or off; by default a terminal
        or a notebook has one. After Ctrl-C or any exception, the flow can be used and advanced.
        """
        target = real_array(self._end if time is None else time, "the time")
        if target.ndim:
            raise InputError(f"the time has shape {target.shape}; give one number")
        with self._turn("advance", changes=True) as handle:
            call("set_observer_share", handle, self._watch.share(on_step))
            with self._watch.calling(on_step, make_bar(progress, self._watch.time)):
                call("advance", handle, float(target))
            self._require_open()

    def sample(self, points: ArrayLike, *, outside: Literal["raise", "nan"] = "raise") -> Array:
        """rho, u, v, [w,] p at each point: shape (n, D) gives (n, D + 2).

        Any other leading axes are kept, as for one point or a grid. A point outside the mesh is an
        InputError, or with `outside="nan"` gives NaN.
        """
        if outside not in ("raise", "nan"):
            raise InputError(f'outside is {outside!r}; give "raise" or "nan"')
        positions, size = real_array(points, "the points"), self._dimension
        if positions.shape[-1:] != (size,):
            raise InputError(
                f"the points have shape {positions.shape}, and the case is {size}D; give shape "
                f"(n, {size}), with a row for each point"
            )
        positions = np.require(positions, requirements=["C", "ALIGNED"])
        values = np.empty((*positions.shape[:-1], size + 2))
        inside = np.empty(positions.size // size, dtype=bool)
        flags = inside.ctypes if outside == "nan" else None
        with self._turn("sample") as handle:
            call("sample_many", handle, inside.size, positions.ctypes, values.ctypes, flags)
        return values

    def solution(self) -> Solution:
        """A copy of the whole flow, at points that also serve to integrate it."""
        with self._turn("solution") as handle:
            count = c_size_t()
            call("solution", handle, count, None, None, None, None)
            n, size = count.value, self._dimension
            found = Solution(
                np.empty((n, size)), np.empty((n, size + 2)), np.empty(n), np.empty(n, np.intc)
            )
            call("solution", handle, count, *(array.ctypes for array in found))
        return found

    def forces(self, wall: str) -> dict[str, float]:
        """cd, cl, [cs,] force_x, force_y and [force_z] on a wall, as in a Result."""
        force, coefficients = (c_double * 3)(), (c_double * 3)()
        with self._turn("forces") as handle, self._watch.calling():
            call("forces", handle, encode(wall), force, coefficients)
        axes = range(self._dimension)
        named = {("cd", "cl", "cs")[d]: coefficients[d] for d in axes}
        return named | {f"force_{'xyz'[d]}": force[d] for d in axes}

    def stable_step(self) -> float:
        """The largest stable step from the present flow, found by bisection."""
        step = c_double(math.nan)
        with self._turn("stable_step", changes=True) as handle, self._watch.calling():
            call("stable_step", handle, step)
        return step.value

    def save(self, path: FilePath) -> None:
        """Writes a checkpoint file, which `load`, `run` and the program can go on from."""
        with self._turn("save") as handle:
            call("save", handle, encode(path))

    def load(self, path: FilePath) -> None:
        """Takes the flow and time from a checkpoint file or result folder, of any order or mesh."""
        with self._turn("load", changes=True) as handle, self._watch.calling():
            call("load", handle, encode(path))

    def close(self) -> None:
        """Frees the flow. An `advance` that is under way stops, frees it and raises ClosedError."""
        self._watch.stopping = True
        if self._lock.acquire(blocking=False):
            try:
                if self._depth == 0:
                    self._release()
            finally:
                self._lock.release()

    def __enter__(self) -> "Simulation":
        self._require_open()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError("a simulation cannot be copied or pickled; save it, and load the file")

    def __repr__(self) -> str:
        state = "closed" if self.closed else f"{self._dimension}D, at time {self._watch.time:g}"
        return f"<strake.Simulation: {state}>"

    def _require_open(self) -> None:
        if self.closed:
            raise ClosedError("the simulation is closed; make a new one")

    @contextmanager
    def _turn(self, method: str, changes: bool = False) -> Iterator[c_void_p]:
        """The handle, for one thread at a time, and not while the library is amid a step."""
        try:
            with self._lock:
                self._require_open()
                depth = self._depth
                if depth and (changes or not self._watch.between_steps):
                    raise InputError(
                        f"{method} cannot be called from within this simulation's own callback"
                        + ("" if changes else ", except on_step")
                    )
                try:
                    self._depth = depth + 1
                    yield self._handle
                finally:
                    self._depth = depth
                    self._watch.time = library.strake_time(self._handle)
        finally:
            if self.closed:
                self.close()

"""A user's functions of arrays, as fields of the library."""

import ctypes
import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Array: TypeAlias = NDArray[np.float64]
Function = Callable[..., Any]


def real_array(values: Any, what: str) -> Array:
    """Refuses what NumPy would turn into other numbers without a word."""
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise InputError(f"{what} must be an array of real numbers: {error}") from None
    if array.dtype.kind not in "biuf":
        found = array.dtype if array.ndim else type(values).__name__
        raise InputError(f"{what} must be real numbers, not {found}")
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise InputError(f"{what} must have no masked entries; fill them")
    return array.astype(np.float64, copy=False)


@dataclass(frozen=True)
class Given:
    """A function, and whether and how it takes the time."""

    function: Function
    unsteady: bool
    time_keyword: str | None = None

    @classmethod
    def inspect(cls, function: Function) -> "Given":
        if not callable(function):
            raise InputError(f"expected a function or None, not a {type(function).__name__}")
        try:
            parameters = list(inspect.signature(function).parameters.values())
        except ValueError:  # as for some compiled functions
            return cls(function, False)
        named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
        # In `lambda points, a=a: ...`, the second is no time.
        times = [p for p in named[1:] if p.default is p.empty or p.name in ("t", "time")]
        if not parameters or len(times) > 1:
            raise InputError(
                f"the function takes ({', '.join(p.name for p in parameters)}); it must take "
                "(points) or (points, time), where points has a row for each position"
            )
        if not times:
            return cls(function, False)
        by_place = times[0] is named[1] and times[0].kind != times[0].KEYWORD_ONLY
        return cls(function, True, None if by_place else times[0].name)

    def __call__(self, points: Array, time: float) -> Any:
        if self.time_keyword:
            return self.function(points, **{self.time_keyword: time})
        return self.function(points, time) if self.unsteady else self.function(points)


@dataclass(frozen=True)
class Layout:
    """The row that a field writes for each point."""

    title: str
    dimension: int
    width: int
    names: Mapping[str, int]  # the places in it that count, in the order of an array's columns


def _flow_names(dimension: int) -> dict[str, int]:
    return {name: i for i, name in enumerate(["rho", *"uvw"[:dimension], "p"])}


def initial_layout(dimension: int) -> Layout:
    return Layout("the initial flow", dimension, dimension + 2, _flow_names(dimension))


def source_layout(dimension: int) -> Layout:
    names = ["mass", *(f"momentum_{axis}" for axis in "xyz"[:dimension]), "energy"]
    return Layout("the source", dimension, dimension + 2, {name: i for i, name in enumerate(names)})


def boundary_layout(dimension: int, name: str, kind: str) -> Layout:
    flow, last = _flow_names(dimension), dimension + 2
    velocity = {axis: flow[axis] for axis in "uvw"[:dimension]}
    direction = {f"direction_{axis}": 1 + i for i, axis in enumerate("xyz"[:dimension])}
    kind = kind.lower().replace("_", "-").replace(" ", "-")
    names = {
        "adiabatic-wall": velocity,
        "isothermal-wall": velocity | {"temperature": last},
        "heat-flux-wall": velocity | {"heat_flux": last},
        "outflow": {"p": flow["p"]},
        "nonreflecting": {"p": flow["p"]},
        "total-inflow": direction | {"total_pressure": flow["p"], "total_temperature": last},
    }.get(kind, flow)
    return Layout(f"the {kind} boundary '{name}'", dimension, last + 1, names)


def _columns(layout: Layout, answer: Any, count: int) -> Mapping[str, Any]:
    if isinstance(answer, Mapping):
        return answer
    width = len(layout.names)
    if isinstance(answer, tuple | list):
        if len(answer) == width:
            return dict(zip(layout.names, answer, strict=True))
        found = f"a {type(answer).__name__} of {len(answer)}"
    elif isinstance(answer, np.ndarray):
        if answer.shape == (count, width):
            return dict(zip(layout.names, answer.T, strict=True))
        found = f"an array of shape {answer.shape}"
    else:
        found = "None" if answer is None else f"a {type(answer).__name__}"
    raise InputError(
        f"the function for {layout.title} returned {found} for {count} points; it must give "
        f"{', '.join(layout.names)} as an array of shape {(count, width)} or a tuple of {width} "
        "columns, or some of them in a dict"
    )


def _checked(layout: Layout, name: str, column: Any, count: int) -> Array:
    what = f"'{name}' from the function for {layout.title}"
    if name not in layout.names:
        raise InputError(f"{what} has no use there; the choices are: {', '.join(layout.names)}")
    values = real_array(column, what)
    if values.shape not in ((), (count,)):
        raise InputError(f"{what} has shape {values.shape}; give a number, or shape {(count,)}")
    return values


def _copy_rows(address: int, count: int, width: int) -> Array:
    """A view could outlive the library's memory, in the function's hands or in a traceback."""
    rows = np.empty((count, width))
    ctypes.memmove(rows.ctypes.data, address, rows.nbytes)
    return rows


def evaluate(
    given: Given, layout: Layout, count: int, positions: int, time: float, values: int
) -> None:
    """Writes the function's answer into the library's array at the address `values`."""
    answer = given(_copy_rows(positions, count, layout.dimension), time)
    rows = _copy_rows(values, count, layout.width)
    for name, column in _columns(layout, answer, count).items():
        checked = _checked(layout, name, column, count)
        if not np.isfinite(checked).all():
            row = int(np.argmin(np.isfinite(checked)))
            point = ", ".join(f"{x:g}" for x in _copy_rows(positions, count, layout.dimension)[row])
            raise InputError(
                f"the function for {layout.title} gave {name} = {checked.flat[row]} at ({point}) "
                f"and time {time:g}; it must be finite"
            )
        rows[:, layout.names[name]] = checked
    ctypes.memmove(values, rows.ctypes.data, rows.nbytes)

"""What to solve."""

import copy
import os
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from ctypes import c_char_p, c_int, c_void_p
from pathlib import Path
from typing import Any

from ._errors import CaseKeyError, InputError
from ._functions import Function, Given, boundary_layout, initial_layout, source_layout
from ._library import FilePath, call, encode, library, take_text
from ._values import flatten, from_text, to_text
from ._watch import Watch

MOST_BYTES = 2**26  # more than the library takes, and an end to a file that has none


def _encode_name(name: object) -> bytes:
    if not isinstance(name, str) or "=" in name:
        raise CaseKeyError(f'{name!r} names no key; expected SECTION.KEY, such as "time.end"')
    return encode(name)


def _text_of(handle: c_void_p, name: str) -> str | None:
    value = c_char_p()
    try:
        call("case_get", handle, _encode_name(name), value)
    except InputError as error:
        raise CaseKeyError(*error.args) from None
    return None if value.value is None else os.fsdecode(value.value)


def _names(handle: c_void_p) -> list[str]:
    names = c_void_p()
    call("case_keys", handle, names)
    return take_text(names).split("\n")[:-1]


def _contents(handle: c_void_p) -> list[tuple[str, str | None]]:
    return [(name, _text_of(handle, name)) for name in _names(handle)]


def _dimension_of(handle: c_void_p) -> int:
    dimension = c_int()
    call("case_dimension", handle, dimension)
    return dimension.value


class Case(MutableMapping[str, Any]):
    """The keys of a case file, by names such as "time.end" and "boundary wall.type".

    >>> case = Case({"mesh": {"generator": "box", "cells": (8, 8)}, "time": {"end": 1}})
    >>> case["space.order"] = 4
    >>> longer = case | {"time.end": 2}

    A value is a number, a flag, a text such as an expression, a path, or a list of those. None
    removes a key. Names are checked as they are set, and values when the case is used.
    """

    __module__ = "strake"

    def __init__(self, keys: Mapping[str, Any] | None = None) -> None:
        # The library's case is made anew for each use. These members are replaced, never changed
        # in place, so a case can be copied, pickled and shared between threads.
        self._file = b""
        self._path: Path | None = None
        self._changes: tuple[tuple[str, str], ...] = ()
        self._initial: Given | None = None
        self._source: Given | None = None
        self._boundaries: Mapping[str, Given] = {}
        if isinstance(keys, Case):
            vars(self).update(vars(keys))
        elif isinstance(keys, Mapping):
            self._take(keys)
        elif keys is not None:
            raise InputError(
                f"a case is made from a dict, not a {type(keys).__name__}; Case.read takes a file"
            )

    @classmethod
    def read(cls, path: FilePath) -> "Case":
        """The case in a file. Paths in it stay relative to that file."""
        case = cls()
        try:
            with open(encode(path), "rb") as stream:
                case._file = stream.read(MOST_BYTES)
        except OSError as error:
            raise InputError(f"{path}: cannot read the case file: {error.strerror}") from None
        case._path = Path(os.fsdecode(path)).absolute()
        with case._open():
            return case

    @property
    def path(self) -> Path | None:
        """The file that the case was read from."""
        return self._path

    @property
    def dimension(self) -> int:
        """2 or 3, by the mesh."""
        with self._open() as handle:
            return _dimension_of(handle)

    def set_initial(self, function: Function | None) -> None:
        """Takes the initial flow from `function(points)`, in place of [initial].

        `points` has shape (n, D). The function returns rho, u, v, [w,] p: as an array with a row
        for each point, a tuple of columns, or a dict of some columns by those names. A column may
        be one number. What a dict leaves out comes from [exact] or [freestream]. None removes the
        function.
        """
        self._initial = None if function is None else Given.inspect(function)

    def set_boundary(self, name: str, function: Function | None) -> None:
        """Takes values for [boundary NAME] from `function(points)` or `function(points, time)`.

        The section gives the type, and the values that a dict leaves out. The function returns,
        in any form of `set_initial`, what the type takes:

            farfield, inflow, dirichlet   rho, u, v, [w,] p
            outflow, nonreflecting        p
            adiabatic-wall                u, v, [w]
            isothermal-wall               u, v, [w,] temperature
            heat-flux-wall                u, v, [w,] heat_flux
            total-inflow                  direction_x, direction_y, [direction_z,]
                                          total_pressure, total_temperature
        """
        if not isinstance(name, str):
            raise InputError(f"a boundary's name is a text, not a {type(name).__name__}")
        others = {other: given for other, given in self._boundaries.items() if other != name}
        self._boundaries = others if function is None else others | {name: Given.inspect(function)}

    def set_source(self, function: Function | None) -> None:
        """Adds rates per volume to [source], from `function(points)` or `function(points, time)`.

        It returns mass, momentum_x, momentum_y, [momentum_z,] energy, in any form of `set_initial`.
        """
        self._source = None if function is None else Given.inspect(function)

    def copy(self) -> "Case":
        """A case that can be changed without changing this one."""
        return copy.copy(self)

    def update(self, keys: Any = (), /, **sections: Any) -> None:
        """Sets keys in order, from a flat or nested dict. A failure sets none."""
        changed = self.copy()
        for name, value in flatten(dict(keys, **sections)):
            changed[name] = value
        self._changes = changed._changes

    def __or__(self, keys: Mapping[str, Any]) -> "Case":
        changed = self.copy()
        changed.update(keys)
        return changed

    def __getitem__(self, name: str) -> Any:
        with self._open() as handle:
            text = _text_of(handle, name)
        if text is None:
            raise CaseKeyError(f"the case does not give {name}")
        return from_text(text)

    def __setitem__(self, name: str, value: Any) -> None:
        if isinstance(value, Mapping):
            raise InputError(f"cannot set {name} to a dict; use update({{{name!r}: {{...}}}})")
        text = to_text(name, value)
        with self._open() as handle:
            call("case_set", handle, _encode_name(name) + b"=" + encode(text))
            wanted = _contents(handle)
        # A sweep should not lengthen the list, but one key may remove another, so check.
        shorter = self.copy()
        shorter._changes = tuple((key, text if key == name else old) for key, old in self._changes)
        with shorter._open() as handle:
            enough = _contents(handle) == wanted
        self._changes = shorter._changes if enough else (*self._changes, (name, text))

    def __delitem__(self, name: str) -> None:
        self.__getitem__(name)
        self[name] = None

    def __iter__(self) -> Iterator[str]:
        with self._open() as handle:
            return iter(_names(handle))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def __repr__(self) -> str:
        return f"Case({dict(self)!r})"

    def _take(self, keys: Mapping[str, Any]) -> None:
        """As in a file, and unlike in changes to one, no key may displace another."""
        given = [(name, to_text(name, value)) for name, value in flatten(keys)]
        self._changes = tuple((name, text) for name, text in given if text.strip())
        with self._open() as handle:
            for name, _ in self._changes:
                if _text_of(handle, name) is None:
                    raise InputError(
                        f"{name} cannot stand with a later key of its section; drop one"
                    )
            if len(_names(handle)) < len(self._changes):
                raise InputError("a key is given twice, under two spellings; drop one")

    @contextmanager
    def _open(self) -> Iterator[c_void_p]:
        handle = c_void_p()
        path = None if self._path is None else encode(self._path)
        try:
            call("case_parse", self._file, len(self._file), path, handle)
            for name, text in self._changes:
                call("case_set", handle, _encode_name(name) + b"=" + encode(text))
            yield handle
        finally:
            library.strake_case_destroy(handle)

    @contextmanager
    def _open_with_functions(self, watch: Watch) -> Iterator[c_void_p]:
        with self._open() as handle:
            dimension = _dimension_of(handle)
            if initial := self._initial:
                field = watch.field(initial, initial_layout(dimension), False)
                call("case_set_initial_array", handle, field, None)
            if source := self._source:
                field = watch.field(source, source_layout(dimension), source.unsteady)
                call("case_set_source_array", handle, field, None, source.unsteady)
            for name, given in self._boundaries.items():
                kind = _text_of(handle, f"boundary {name}.type") or ""
                field = watch.field(given, boundary_layout(dimension, name, kind), given.unsteady)
                call("case_set_boundary_array", handle, encode(name), field, None, given.unsteady)
            yield handle


CaseLike = Mapping[str, Any] | FilePath


def as_case(case: CaseLike) -> Case:
    """A copy, which no callback or other thread changes."""
    return Case.read(case) if isinstance(case, str | os.PathLike) else Case(case)

"""The declarations of strake.h. Every call through them releases the GIL."""

import ctypes
import os
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_long, c_size_t, c_void_p
from typing import Any

from ._errors import Error, FlowError, InputError
from ._loader import load

FilePath = str | os.PathLike[str]

STEP_EVENT, NOTE_EVENT = 1, 2


class Failure(ctypes.Structure):
    _fields_ = [("status", c_int), ("message", ctypes.c_char * 1024)]


class Event(ctypes.Structure):
    _fields_ = [
        ("kind", c_int),
        ("text", c_char_p),
        ("time", c_double),
        ("steps", c_long),
        ("step", c_double),
        ("residual", c_double),
        ("fraction", c_double),
    ]


Observer = ctypes.CFUNCTYPE(c_bool, c_void_p, POINTER(Event))
ArrayField = ctypes.CFUNCTYPE(c_bool, c_void_p, c_size_t, c_void_p, c_double, c_void_p)


class Options(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("threads", c_int),
        ("observer", Observer),
        ("context", c_void_p),
        ("max_dimension", c_int),
        ("observer_share", c_double),
    ]


_OUT = POINTER(c_void_p)

# The arguments of the functions that return a status, less the last, which is their error.
_FALLIBLE: dict[str, list[Any]] = {
    "case_parse": [c_char_p, c_size_t, c_char_p, _OUT],
    "case_set": [c_void_p, c_char_p],
    "case_get": [c_void_p, c_char_p, POINTER(c_char_p)],
    "case_keys": [c_void_p, _OUT],
    "case_dimension": [c_void_p, POINTER(c_int)],
    "case_set_initial_array": [c_void_p, ArrayField, c_void_p],
    "case_set_boundary_array": [c_void_p, c_char_p, ArrayField, c_void_p, c_bool],
    "case_set_source_array": [c_void_p, ArrayField, c_void_p, c_bool],
    "create": [c_void_p, POINTER(Options), _OUT],
    "set_observer_share": [c_void_p, c_double],
    "advance": [c_void_p, c_double],
    "sample_many": [c_void_p, c_size_t, c_void_p, c_void_p, c_void_p],
    "solution": [c_void_p, POINTER(c_size_t), c_void_p, c_void_p, c_void_p, c_void_p],
    "forces": [c_void_p, c_char_p, POINTER(c_double), POINTER(c_double)],
    "save": [c_void_p, c_char_p],
    "load": [c_void_p, c_char_p],
    "stable_step": [c_void_p, POINTER(c_double)],
    "run": [c_void_p, POINTER(Options), c_char_p, c_char_p, c_bool, _OUT],
    "plan_with": [c_void_p, POINTER(Options), _OUT],
}

_OTHERS: dict[str, tuple[Any, list[Any]]] = {
    "version": (c_char_p, []),
    "case_destroy": (None, [c_void_p]),
    "destroy": (None, [c_void_p]),
    "simulation_dimension": (c_int, [c_void_p]),
    "time": (c_double, [c_void_p]),
    "end_time": (c_double, [c_void_p]),
}

# The library's advice names the program's options.
_IN_PYTHON = {
    " with --output": "",
    "with --overwrite": "with overwrite=True",
    "with --restart": "with restart=FOLDER",
    "SECTION.KEY=VALUE, such as time.end=10": 'SECTION.KEY, such as "time.end"',
}


def _declare(loaded: ctypes.CDLL) -> ctypes.CDLL:
    fallible = {name: (c_int, [*given, POINTER(Failure)]) for name, given in _FALLIBLE.items()}
    for name, (result, arguments) in (fallible | _OTHERS).items():
        function = getattr(loaded, f"strake_{name}", None)
        if function is None:
            raise ImportError(f"libstrake is older than this package: it lacks strake_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


library = _declare(load())
_functions = {name: getattr(library, f"strake_{name}") for name in _FALLIBLE}
_free = ctypes.CDLL(None).free
_free.restype, _free.argtypes = None, [c_void_p]


def call(name: str, *arguments: Any) -> None:
    """Calls strake_NAME, and raises its failure."""
    failure = Failure()
    if status := _functions[name](*arguments, failure):
        message = failure.message.decode(errors="replace")
        for words, instead in _IN_PYTHON.items():
            message = message.replace(words, instead)
        raise {2: InputError, 3: FlowError}.get(status, Error)(message)


def encode(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise InputError(f"{text!r} holds a null character; remove it")
    return encoded


def take_text(text: c_void_p) -> str:
    """Releases a text that the library has returned."""
    try:
        return os.fsdecode(ctypes.string_at(text))
    finally:
        _free(text)

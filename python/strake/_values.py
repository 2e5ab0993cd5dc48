"""Python's values as the text of a case file, and back."""

import numbers
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError

_NUMBER = re.compile(r"[+-]?(?:(?:0|[1-9][0-9]*)(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


def flatten(keys: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Turns {"time": {"end": 1}} into ("time.end", 1)."""
    for name, value in keys.items():
        if isinstance(value, Mapping):
            yield from flatten(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def _item_text(name: str, value: Any) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    mend = (
        "a function goes to set_initial, set_boundary or set_source"
        if callable(value)
        else "give a number, a flag, a text or a flat list of those"
    )
    raise InputError(f"cannot set {name} to a {type(value).__name__}; {mend}")


def to_text(name: str, value: Any) -> str:
    """Empty for None, which removes a key."""
    if value is None:
        return ""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if isinstance(value, str | bytes) or not isinstance(value, Sequence):
        return _item_text(name, value)
    if not value:
        raise InputError(f"cannot set {name} to an empty list; None removes the key")
    return ", ".join(_item_text(name, item) for item in value)


def from_text(text: str) -> Any:
    """A flag, a number or a tuple of numbers where the text is just that; else the text."""
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    items = [item.strip() for item in text.split(",")]
    if not all(_NUMBER.fullmatch(item) for item in items):
        return text
    values = [int(item) if item.lstrip("+-").isdigit() else float(item) for item in items]
    return values[0] if len(values) == 1 else tuple(values)

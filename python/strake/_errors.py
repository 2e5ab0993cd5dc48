"""The package's exceptions."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """Any failure of Strake's, such as a full disk."""

    __module__ = "strake"

    result: "Result | None" = None
    """What a failed `run` left in its folder, if it got as far as stepping."""


class InputError(Error, ValueError):
    """A case, mesh, checkpoint or argument that cannot be used."""

    __module__ = "strake"


class FlowError(Error):
    """The flow could not be advanced."""

    __module__ = "strake"


class ClosedError(InputError):
    """The simulation has been closed."""

    __module__ = "strake"


class CaseKeyError(InputError, KeyError):
    """A key that a case does not give. Mappings need this to be a KeyError."""

    __str__ = InputError.__str__  # KeyError's would put the message in quotes

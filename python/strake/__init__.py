"""High-order compressible flow in 2D and 3D.

Describe a `Case`. Then `run` it into a result folder, or hold its flow in a `Simulation`.
"""

from ._case import Case
from ._commands import plan, run
from ._errors import ClosedError, Error, FlowError, InputError
from ._library import library as _loaded
from ._result import Result
from ._simulation import Simulation, Solution
from ._watch import Step

__version__: str = _loaded.strake_version().decode()

__all__ = [
    "Case",
    "ClosedError",
    "Error",
    "FlowError",
    "InputError",
    "Result",
    "Simulation",
    "Solution",
    "Step",
    "plan",
    "run",
]

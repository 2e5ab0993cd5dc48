"""Finds the orbits of a symmetric quadrature rule by Levenberg-Marquardt iteration."""

import sys
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

# From unknowns[:, orbit], what each orbit adds to the mean of each orthonormal polynomial.
Integrals: TypeAlias = Callable[[Array], Array]

ITERATIONS = 150


def residual(integrals: Integrals, unknowns: Array) -> Array:
    total = integrals(unknowns).sum(axis=1)
    total[0] -= 1
    return np.asarray(total, dtype=float)


def jacobian(integrals: Integrals, unknowns: Array, free: Array) -> Array:
    step = 1e-30
    moved = unknowns.astype(float)[:, None, :] + 1j * step * np.eye(len(unknowns))[:, :, None]
    slopes: Array = integrals(moved).imag[:, free] / step
    return slopes


def descend(integrals: Integrals, unknowns: Array, free: Array) -> Array | None:
    damping = 0.1
    defect = residual(integrals, unknowns)
    earlier = np.inf
    for iteration in range(ITERATIONS):
        if defect @ defect < 1e-26:
            return unknowns
        if iteration % 15 == 0:
            if defect @ defect > 0.8 * earlier:
                return None
            earlier = defect @ defect
        slopes = jacobian(integrals, unknowns, free)
        normal = slopes.T @ slopes + damping * np.eye(free.sum())
        trial = unknowns.copy()
        trial[free] -= np.clip(np.linalg.solve(normal, slopes.T @ defect), -1, 1)
        trial_defect = residual(integrals, trial)
        if trial_defect @ trial_defect < defect @ defect:
            unknowns, defect, damping = trial, trial_defect, max(damping / 3, 1e-12)
        else:
            damping *= 4
    return None


def polish(integrals: Integrals, unknowns: Array, free: Array) -> Array:
    precise = unknowns.astype(np.longdouble)
    for _ in range(4):
        slopes = jacobian(integrals, precise, free)
        precise[free] -= np.linalg.lstsq(slopes, residual(integrals, precise), rcond=1e-10)[0]
    if np.abs(residual(integrals, precise)).max() > 5e-16:
        sys.exit("a rule did not reach full precision; is long double wider than double?")
    return precise

"""Compute fully symmetric quadrature rules for the triangle.

    python3 tools/triangle_rules.py > src/element/triangle_orbits.c

Each rule has positive weights and interior points. It is found by Levenberg-Marquardt iteration
from seeded random starts, with a residual in extended precision at the end. The numbers of points
are those of Witherden and Vincent, Computers & Mathematics with Applications 69 (2015) 1232-1241.
"""

import sys
from functools import partial

import numpy as np
from rule_search import Array, descend, polish

# For each degree, the number of orbits with 1, 3 and 6 points.
ORBITS = {
    1: (1, 0, 0),
    2: (0, 1, 0),
    4: (0, 2, 0),
    5: (1, 2, 0),
    6: (0, 2, 1),
    7: (0, 3, 1),
    8: (1, 3, 1),
    9: (1, 4, 1),
    10: (1, 2, 3),
    11: (1, 5, 2),
    12: (0, 5, 3),
    13: (1, 4, 4),
    14: (0, 6, 4),
    15: (1, 6, 5),
    17: (0, 6, 7),
    18: (1, 6, 8),
}
ORBIT_SIZES = np.array([1, 3, 6])
STARTS = 3000
SMALLEST_COORDINATE = 5e-4


def even_modes(degree: int, point: Array) -> Array:
    """The orthonormal Dubiner polynomials that are even in point[0] - point[1], as axis 0."""
    across, width, up = point[0] - point[1], point[0] + point[1], 2 * point[2] - 1
    legendre = [np.ones_like(up), across]
    for n in range(2, degree + 1):
        legendre.append(
            ((2 * n - 1) * across * legendre[-1] - (n - 1) * width**2 * legendre[-2]) / n
        )
    i = np.arange(0, degree + 1, 2).reshape((-1,) + (1,) * up.ndim)
    alpha = 2.0 * i + 1
    older, last = 0.0, np.array(legendre[: degree + 1 : 2])
    modes = []
    for j in range(degree + 1):
        modes.append((last * np.sqrt(alpha * (i + j + 1)))[: (degree - j) // 2 + 1])
        m = 2 * j + 2 + alpha
        newer = (m - 1) * (m * (m - 2) * up + alpha**2) * last - 2 * (j + alpha) * j * m * older
        older, last = last, newer / (2 * (j + 1) * (j + 1 + alpha) * (m - 2))
    return np.concatenate(modes)


def barycentric(unknowns: Array) -> Array:
    """Orbit k has the weight exp(unknowns[0, k]), and a point that any unknowns keep inside."""
    shares = np.exp(np.array([unknowns[1], unknowns[2], 0 * unknowns[1]]))
    point: Array = shares / shares.sum(axis=0)
    return point


def orbit_integrals(degree: int, unknowns: Array) -> Array:
    """What each orbit adds to each mode. The modes are even, so rotations stand for the orbit."""
    rotations = barycentric(unknowns)[[[0, 1, 2], [1, 2, 0], [2, 0, 1]]]
    integrals: Array = even_modes(degree, rotations).sum(axis=1) / 3 * np.exp(unknowns[0])
    return integrals


def random_start(random: np.random.Generator, kinds: Array, free: Array) -> Array:
    """Points crowd towards the sides, as Gauss points do, and have smaller weights there."""
    point = random.dirichlet([0.6] * 3, len(kinds)).T + 0.01
    median = np.sin(random.uniform(0.08, np.pi / 2 - 0.08, len(kinds))) ** 2
    unknowns = np.log(point[[2, 0, 1]] / point[2])
    unknowns[1, kinds == 1] = np.log(2 * median / (1 - median))[kinds == 1]
    unknowns *= free
    weights = ORBIT_SIZES[kinds] * np.sqrt(barycentric(unknowns).prod(axis=0))
    unknowns[0] = np.log(weights / weights.sum())
    return np.asarray(unknowns)


def find_rule(degree: int, kinds: Array) -> Array:
    free = np.arange(3)[:, None] <= kinds
    random = np.random.default_rng(degree)
    integrals = partial(orbit_integrals, degree)
    for _ in range(STARTS):
        unknowns = descend(integrals, random_start(random, kinds, free), free)
        if unknowns is not None and barycentric(unknowns).min() > SMALLEST_COORDINATE:
            return polish(integrals, unknowns, free)
    sys.exit(f"no rule of degree {degree} in {STARTS} starts")


def main() -> None:
    print("/* Written by tools/triangle_rules.py. */")
    print('#include "element/triangle_orbits.h"\n')
    print("const TriangleOrbit TRIANGLE_ORBITS[] = {")
    for degree, counts in ORBITS.items():
        kinds = np.repeat(np.arange(3), counts)
        unknowns = find_rule(degree, kinds)
        for size, log_weight, point in zip(
            ORBIT_SIZES[kinds], unknowns[0], barycentric(unknowns).T, strict=True
        ):
            numbers = ", ".join(repr(float(x)) for x in (np.exp(log_weight) / size, *point[:2]))
            print(f"    {{{degree}, {size}, {numbers}}},", flush=True)
    print("    {0},\n};")


if __name__ == "__main__":
    main()

"""Compute fully symmetric quadrature rules for the tetrahedron.

    python3 tools/tetrahedron_rules.py > src/element/solid/tetrahedron_orbits.c

The method, and the source of the numbers of points, are those of triangle_rules.py.
"""

import itertools
import math
import sys

import numpy as np
from rule_search import Array, Integrals, descend, polish

# Which barycentric coordinates are equal in each kind of orbit.
PATTERNS = np.array([(0, 0, 0, 0), (0, 0, 0, 1), (0, 0, 1, 1), (0, 0, 1, 2)])
ORBIT_SIZES = np.array([1, 4, 6, 12])

# For each degree, the number of orbits of each kind.
ORBITS = {
    2: (0, 1, 0, 0),
    3: (0, 2, 0, 0),
    5: (0, 2, 1, 0),
    6: (0, 3, 0, 1),
    7: (1, 1, 1, 2),
    8: (0, 4, 1, 2),
    9: (1, 4, 1, 3),
    10: (1, 2, 0, 6),
}
STARTS = 20000
SMALLEST_COORDINATE = 5e-4


def barycentric(kinds: Array, unknowns: Array) -> Array:
    """Orbit k has the weight exp(unknowns[0, k]), and a point that any unknowns keep inside."""
    logarithms = np.array([0 * unknowns[0], unknowns[1], unknowns[2]])
    shares = np.exp([np.choose(pattern, logarithms) for pattern in PATTERNS[kinds].T])
    point: Array = shares / shares.sum(axis=0)
    return point


def mean_of_powers(powers: Array) -> np.longdouble:
    """Dirichlet's integral, of the barycentric coordinates to these powers."""
    above = 6 * math.prod(map(math.factorial, powers))
    return np.longdouble(above) / np.longdouble(math.factorial(sum(powers) + 3))


def orthonormal_integrals(degree: int, kinds: Array) -> Integrals:
    """The symmetric polynomials are spanned by the sums of each monomial's permutations."""
    monomials = itertools.combinations_with_replacement(range(degree + 1), 4)
    powers = np.array([list(itertools.permutations(m)) for m in monomials if sum(m) == degree])
    means = np.array([mean_of_powers(each[0]) for each in powers])
    products = [[np.mean([mean_of_powers(a[0] + c) for c in b]) for b in powers] for a in powers]
    gram = np.array(products / np.outer(means, means), dtype=float)
    # The deviations from the mean span one dimension less, and the constant makes up for it.
    variances, axes = np.linalg.eigh(gram - 1)
    whitening = (axes[:, 1:] / np.sqrt(variances[1:])).T

    def integrals(unknowns: Array) -> Array:
        point = barycentric(kinds, unknowns)
        table = point[:, None] ** np.arange(degree + 1).reshape((-1,) + (1,) * unknowns[0].ndim)
        sums = math.prod(table[axis][powers[..., axis]] for axis in range(4))
        deviations = (np.mean(sums, axis=1).T / means.astype(point.dtype)).T - 1
        modes = [np.ones_like(unknowns[0]), *np.tensordot(whitening, deviations, 1)]
        result: Array = np.array(modes) * np.exp(unknowns[0])
        return result

    return integrals


def find_rule(degree: int, kinds: Array) -> Array:
    free = np.arange(3)[:, None] <= PATTERNS[kinds].max(axis=1)
    random = np.random.default_rng(degree)
    integrals = orthonormal_integrals(degree, kinds)
    for _ in range(STARTS):
        start = random.uniform(-3, 3, free.shape) * free
        weights = ORBIT_SIZES[kinds] * np.sqrt(barycentric(kinds, start).prod(axis=0))
        start[0] = np.log(weights / weights.sum())
        unknowns = descend(integrals, start, free)
        if unknowns is not None and barycentric(kinds, unknowns).min() > SMALLEST_COORDINATE:
            return polish(integrals, unknowns, free)
    sys.exit(f"no rule of degree {degree} in {STARTS} starts")


def main() -> None:
    print("/* Written by tools/tetrahedron_rules.py. */")
    print('#include "element/solid/tetrahedron_orbits.h"\n')
    print("const TetrahedronOrbit TETRAHEDRON_ORBITS[] = {")
    for degree, counts in ORBITS.items():
        kinds = np.repeat(np.arange(4), counts)
        unknowns = find_rule(degree, kinds)
        for size, log_weight, point in zip(
            ORBIT_SIZES[kinds], unknowns[0], barycentric(kinds, unknowns).T, strict=True
        ):
            numbers = ", ".join(repr(float(x)) for x in (np.exp(log_weight) / size, *point[1:3]))
            print(f"    {{{degree}, {size}, {numbers}}},", flush=True)
    print("    {0},\n};")


if __name__ == "__main__":
    main()

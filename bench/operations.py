"""Floating-point operations in one explicit evaluation, counted from the kernels in src/dg.

An addition, product, division or root counts one, and a fused multiply-add two. The counts are for
curved, over-integrated, viscous elements with the upwind flux, away from boundaries.
"""

from dataclasses import dataclass

# By dimension, as compiled.
VOLUME_POINT = {2: 110, 3: 254}  # volume_flux.h
FACE_POINT = {2: 294, 3: 506}  # interior_flux.h, for both sides
UPDATE = 4  # for each unknown, in the mean over the stages
TRIANGLE_POINTS = {4: 6, 6: 12, 9: 19, 12: 33, 15: 49, 18: 67}  # by quadrature degree


def fold(count: int) -> int:
    return count // 2 * 2


def evens(count: int) -> int:
    return (count + 1) // 2


def product(outputs: int, inputs: int) -> int:
    return outputs * max(2 * inputs - 1, 0)


@dataclass(frozen=True)
class Line:
    """The products of kernels/folded.h, between `n` nodes and `q` points."""

    n: int
    q: int

    @property
    def values(self) -> int:
        even = evens(self.n) + 2 * evens(self.q) * (evens(self.n) - 1)
        return fold(self.n) + even + product(self.q // 2, self.n // 2) + fold(self.q)

    @property
    def values_and_slopes(self) -> int:
        slopes = product(evens(self.q), self.n // 2) + product(self.q // 2, evens(self.n) - 1)
        return self.values + slopes + fold(self.q)

    @property
    def test_values(self) -> int:
        halves = product(evens(self.n), evens(self.q)) + product(self.n // 2, self.q // 2)
        return fold(self.q) + halves + fold(self.n)

    @property
    def test_slopes(self) -> int:
        halves = product(evens(self.n) - 1, self.q // 2) + product(self.n // 2, evens(self.q))
        return fold(self.q) + halves + max(evens(self.n) - 2, 0) + fold(self.n)

    @property
    def test_both(self) -> int:
        return self.test_values + self.test_slopes - fold(self.n) + self.n


def side(line: Line, dimension: int) -> float:
    """One element's share of a product face. Density has no adjoint term."""
    to_points = line.values_and_slopes + line.values
    back = line.test_both + line.test_values
    density = line.test_values
    if dimension == 3:
        to_points = line.n * to_points + line.q * (to_points + line.values)
        back = line.n * back + line.q * (back + line.test_values)
        density *= line.n + line.q
    linear = (dimension + 2) * to_points + (dimension + 1) * back + density
    return linear + line.q ** (dimension - 1) * FACE_POINT[dimension] / 2


def product_shape(order: int, degree: int, dimension: int) -> float:
    n, q = order + 1, degree // 2 + 1
    line, ends = Line(n, q), Line(n, 2)
    plain = line.values + line.test_values
    linear = n**dimension * (1 + UPDATE)
    linear += dimension * n ** (dimension - 1) * (ends.values_and_slopes + ends.test_both + n)
    # Each axis adds a slope to those that the axes before it made.
    for axis in range(dimension):
        own = line.test_slopes if axis == dimension - 1 else line.test_both
        lines = q**axis * n ** (dimension - 1 - axis)
        linear += lines * (line.values_and_slopes + own + axis * plain)
    points = q**dimension * VOLUME_POINT[dimension]
    return (dimension + 2) * linear + points + 2 * dimension * side(line, dimension)


def triangle(order: int, degree: int) -> float:
    n, points = order + 1, TRIANGLE_POINTS[degree]
    modes = n * (n + 1) // 2
    slopes = 2 * modes - n - 1  # those that are not zero
    volume = points * (2 * modes + 4 * slopes - 3)
    trace_and_lift = 3 * 2 * n * (4 * modes - 1)
    linear = volume + trace_and_lift + modes * (2 * modes + UPDATE)
    return 4 * linear + points * VOLUME_POINT[2] + 3 * side(Line(n, degree // 2 + 1), 2)

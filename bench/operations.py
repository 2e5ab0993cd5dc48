"""Floating-point operations in one explicit evaluation, counted from the kernels in src/dg.

An addition, product, division or root counts one, and a fused multiply-add two. The counts are for
curved, over-integrated, viscous elements with the upwind flux, away from boundaries.
"""

VARIABLES = 4
VOLUME_POINT = 110  # volume_flux.h, as compiled
FACE_POINT = 335  # interior_terms.c for both sides, as compiled
UPDATE = 4  # for each unknown, in the mean over the stages
TRIANGLE_POINTS = {4: 6, 6: 12, 9: 19, 12: 33, 15: 49, 18: 67}  # by quadrature degree


def fold(count: int) -> int:
    return count // 2 * 2


def halves(outputs: int, inputs: int, slope: bool) -> int:
    """multiply_folded: a value matrix keeps the even and odd halves, and a slope swaps them."""
    even, odd = (inputs + 1) // 2, inputs // 2
    if slope:
        even, odd = odd, even
    return (outputs + 1) // 2 * (2 * even - 1) + outputs // 2 * (2 * odd - 1)


def product(outputs: int, inputs: int, slope: bool = False) -> int:
    return fold(inputs) + halves(outputs, inputs, slope) + fold(outputs)


def product_pair(outputs: int, inputs: int) -> int:
    return product(outputs, inputs) + product(outputs, inputs, True) - fold(inputs)


def product_sum(outputs: int, inputs: int) -> int:
    return product(outputs, inputs) + product(outputs, inputs, True) - fold(outputs) + outputs


def side(n: int, q: int) -> float:
    """One element's share of a face with `n` nodes and `q` points."""
    to_points = VARIABLES * (product_pair(q, n) + product(q, n))
    # Density has no adjoint term.
    from_points = (VARIABLES - 1) * product_sum(n, q) + VARIABLES * product(n, q)
    return to_points + from_points + q * FACE_POINT / 2


def quadrilateral(order: int, degree: int) -> float:
    n, q = order + 1, degree // 2 + 1
    to_points = (n + q) * product_pair(q, n) + q * product(q, n)
    from_points = q * (product(n, q) + product(n, q, True)) + n * product_sum(n, q)
    trace_and_lift = 2 * n * (product_pair(2, n) + product_sum(n, 2) + n)
    linear = to_points + from_points + trace_and_lift + n * n * (1 + UPDATE)
    return VARIABLES * linear + q * q * VOLUME_POINT + 4 * side(n, q)


def triangle(order: int, degree: int) -> float:
    n, points = order + 1, TRIANGLE_POINTS[degree]
    modes = n * (n + 1) // 2
    slopes = 2 * modes - n - 1  # those that are not zero
    volume = points * (2 * modes + 4 * slopes - 3)
    trace_and_lift = 3 * 2 * n * (4 * modes - 1)
    linear = volume + trace_and_lift + modes * (2 * modes + UPDATE)
    return VARIABLES * linear + points * VOLUME_POINT + 3 * side(n, degree // 2 + 1)

/* Every shape is the square or cube with some sides drawn together, and its polynomials of an order
 * are of that order in each of the cube's coordinates. */
#ifndef STRAKE_OUTPUT_COLLAPSE_H
#define STRAKE_OUTPUT_COLLAPSE_H

#include "element/shape.h"

/* Where the second coordinate of a triangle is 1, or the third of a solid with an apex, the
 * earlier ones shrink to -1. */
static inline void collapse_onto(Shape shape, double point[DIM]) {
  if (shape == PRODUCT_SHAPE) return;
  if (DIM == 2 || shape_side_shape(shape, 0) != PRODUCT_FACE)
    point[0] = (1 + point[0]) * (1 - point[1]) / 2 - 1;
  for (int d = 0; d < 2 && DIM == 3 && !shape_has_opposite_sides(shape); d++)
    point[d] = (1 + point[d]) * (1 - point[DIM - 1]) / 2 - 1;
}

#endif

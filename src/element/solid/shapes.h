/* The part of element/shape.h that belongs to 3D. The hexahedron is [-1, 1]^3, and bit d of a
 * vertex's number says whether its coordinate d is 1. Sides 2d and 2d + 1 lie where coordinate d is
 * -1 and 1. A side's own coordinates are the other two, in ascending order. */
#ifndef STRAKE_ELEMENT_SOLID_SHAPES_H
#define STRAKE_ELEMENT_SOLID_SHAPES_H

#include "base/dimension.h"

#include <stdbool.h>

typedef enum { HEXAHEDRON, PRODUCT_SHAPE = HEXAHEDRON } Shape;

enum { SHAPES = 1, MAX_SIDES = 6, MAX_VERTICES = 8, SIDE_CORNERS = 4 };

static inline int shape_sides(Shape shape) {
  (void)shape;
  return 6;
}

static inline int shape_vertices(Shape shape) {
  (void)shape;
  return 8;
}

static inline int shape_opposite_side(int side) {
  return side ^ 1;
}

static inline bool shape_side_is_upper(int side) {
  return side % 2 == 1;
}

/* The reference axis that crosses a side. */
static inline int shape_side_axis(Shape shape, int side) {
  (void)shape;
  return side / 2;
}

/* The reference axis of a side's coordinate 0 or 1. */
static inline int shape_axis_along(int side, int coordinate) {
  return coordinate + (coordinate >= side / 2);
}

/* The dimension of Q^order. */
static inline int shape_modes(Shape shape, int order) {
  (void)shape;
  return IN_CELL(order + 1);
}

/* Bit c of `corner` says whether the side's coordinate c is 1 there. */
int shape_side_vertex(Shape shape, int side, int corner);

/* Of node (i, j, k) in the lattice of element/lattice.h. */
int lattice_index(Shape shape, int order, int i, int j, int k);

#endif

/* The part of element/shape.h that belongs to 3D. Every shape is the part of the cube [-1, 1]^3
 * that holds the corner (-1, -1, -1), with its vertices in the order of element/lattice.h.
 *   hexahedron:  all of it. Sides 2d and 2d + 1 lie where coordinate d is -1 and 1.
 *   prism:       r + s <= 0. Sides 0 and 1 are its triangles, at t = -1 and 1.
 *   pyramid:     r + t <= 0 and s + t <= 0. Side 0 is its base, at t = -1.
 *   tetrahedron: r + s + t <= -1.
 * A side's corners 0, 1, 2 and 3 lie at (-1, -1), (1, -1), (-1, 1) and (1, 1) in its own
 * coordinates. */
#ifndef STRAKE_ELEMENT_SOLID_SHAPES_H
#define STRAKE_ELEMENT_SOLID_SHAPES_H

#include "base/dimension.h"

#include <stdbool.h>

typedef enum { HEXAHEDRON, PRISM, PYRAMID, TETRAHEDRON, PRODUCT_SHAPE = HEXAHEDRON } Shape;
typedef enum { SQUARE_FACE, TRIANGULAR_FACE, PRODUCT_FACE = SQUARE_FACE } FaceShape;

enum { SHAPES = 4, FACE_SHAPES = 2, MAX_SIDES = 6, MAX_VERTICES = 8, SIDE_CORNERS = 4 };

static inline int shape_sides(Shape shape) {
  const int sides[SHAPES] = {[HEXAHEDRON] = 6, [PRISM] = 5, [PYRAMID] = 5, [TETRAHEDRON] = 4};
  return sides[shape];
}

static inline FaceShape shape_side_shape(Shape shape, int side) {
  const bool square =
      shape == HEXAHEDRON || (shape == PRISM && side >= 2) || (shape == PYRAMID && side == 0);
  return square ? SQUARE_FACE : TRIANGULAR_FACE;
}

/* The dimension of the polynomials of an order on a face. */
static inline int face_modes(FaceShape face, int order) {
  return face == SQUARE_FACE ? (order + 1) * (order + 1) : (order + 1) * (order + 2) / 2;
}

static inline int face_corners(FaceShape face) {
  return face_modes(face, 1);
}

/* Q^order, P^order times a line's, the space of Bergot, Cohen and Durufle (2010), and P^order. */
static inline int shape_modes(Shape shape, int order) {
  const int triangle = face_modes(TRIANGULAR_FACE, order);
  if (shape == HEXAHEDRON) return IN_CELL(order + 1);
  if (shape == PRISM) return triangle * (order + 1);
  return shape == PYRAMID ? triangle * (2 * order + 3) / 3 : triangle * (order + 3) / 3;
}

static inline int shape_vertices(Shape shape) {
  return shape_modes(shape, 1);
}

static inline bool shape_side_has_opposite(Shape shape, int side) {
  return shape == HEXAHEDRON || (shape == PRISM && side < 2);
}

/* These two are for such a side. The two have the same coordinates, and the upper one lies at 1. */
static inline int shape_opposite_side(int side) {
  return side ^ 1;
}

static inline bool shape_side_is_upper(int side) {
  return side % 2 == 1;
}

/* A reference axis that crosses a side. */
int shape_side_axis(Shape shape, int side);

/* The reference axis of coordinate 0 or 1 on a hexahedron's side. */
static inline int shape_axis_along(int side, int coordinate) {
  return coordinate + (coordinate >= side / 2);
}

int shape_side_vertex(Shape shape, int side, int corner);

/* Of node (i, j, k) in the lattice of element/lattice.h. */
int lattice_index(Shape shape, int order, int i, int j, int k);

#endif

/* The part of element/shape.h that belongs to 2D. Vertices run anticlockwise, and side s runs from
 * vertex s to the next.
 *   triangle:      (-1,-1) (1,-1) (-1,1)
 *   quadrilateral: (-1,-1) (1,-1) (1,1) (-1,1) */
#ifndef STRAKE_ELEMENT_PLANE_SHAPES_H
#define STRAKE_ELEMENT_PLANE_SHAPES_H

#include "base/dimension.h"

#include <stdbool.h>

typedef enum { TRIANGLE, QUADRILATERAL, PRODUCT_SHAPE = QUADRILATERAL } Shape;

typedef enum { PRODUCT_FACE } FaceShape;

enum { SHAPES = 2, FACE_SHAPES = 1, MAX_SIDES = 4, MAX_VERTICES = 4 };

static inline int shape_sides(Shape shape) {
  return shape == TRIANGLE ? 3 : 4;
}

static inline int shape_vertices(Shape shape) {
  return shape_sides(shape);
}

static inline FaceShape shape_side_shape(Shape shape, int side) {
  (void)shape, (void)side;
  return PRODUCT_FACE;
}

static inline int face_corners(FaceShape face) {
  (void)face;
  return 2;
}

static inline int shape_side_vertex(Shape shape, int side, int corner) {
  return (side + corner) % shape_sides(shape);
}

static inline int face_modes(FaceShape face, int order) {
  (void)face;
  return order + 1;
}

static inline bool shape_side_has_opposite(Shape shape, int side) {
  (void)side;
  return shape == QUADRILATERAL;
}

/* These two are for such a side. An upper side is where its coordinate is 1, not -1. */
static inline int shape_opposite_side(int side) {
  return side ^ 2;
}

static inline bool shape_side_is_upper(int side) {
  return side == 1 || side == 2;
}

/* A reference axis that crosses a side. */
static inline int shape_side_axis(Shape shape, int side) {
  return shape == TRIANGLE ? side == 0 : side % 2 == 0;
}

/* The dimension of P^order on triangles and Q^order on quadrilaterals. */
static inline int shape_modes(Shape shape, int order) {
  return shape == TRIANGLE ? (order + 1) * (order + 2) / 2 : (order + 1) * (order + 1);
}

/* shape_side_point, with its one coordinate by value. */
void shape_edge_point(Shape shape, int side, double along, double reference[DIM]);

/* Of node (i, j) in the lattice of element/lattice.h. */
int lattice_index(Shape shape, int order, int i, int j);

#endif

/* The part of mesh/outline.h that belongs to 2D, where a side is a curve. */
#ifndef STRAKE_MESH_PLANE_OUTLINE_H
#define STRAKE_MESH_PLANE_OUTLINE_H

#include "element/lattice.h"
#include "mesh/curve.h"

typedef Curve Side;

static inline FaceShape side_shape(const Side *side) {
  (void)side;
  return PRODUCT_FACE;
}

static inline Side side_blank(FaceShape shape, int order) {
  (void)shape;
  return (Side){.order = order};
}

static inline bool is_inner_node(FaceShape shape, int order, int node) {
  (void)shape;
  return node % order != 0;
}

static inline Coordinates side_offset(const Side *side, const double along[SIDE_DIM]) {
  return curve_offset(side, along[0]);
}

static inline Side side_with_order(const Side *side, int order) {
  return curve_with_order(side, order);
}

static inline void side_nearest(const Side *side, Coordinates point, double along[SIDE_DIM]) {
  along[0] = curve_nearest(side, point);
}

static inline double side_length(const Side *side) {
  return norm(curve_chord(side));
}

static inline double side_width(const Side *side) {
  return side_length(side);
}

static inline Coordinates side_area_vector(const Side *side) {
  const Coordinates chord = curve_chord(side);
  return (Coordinates){chord.y, -chord.x};
}

static inline int side_handedness(Shape shape, int side) {
  (void)shape, (void)side;
  return 1;
}

static inline int vertex_of_side(Shape shape, int side, int corner) {
  return (side + corner) % shape_sides(shape);
}

static inline int node_of_vertex(Shape shape, int order, int vertex) {
  return lattice_side_node(shape, order, vertex, 0);
}

#endif

/* The part of mesh/outline.h that belongs to 3D, where a side is a surface. */
#ifndef STRAKE_MESH_SOLID_OUTLINE_H
#define STRAKE_MESH_SOLID_OUTLINE_H

#include "element/lattice.h"
#include "mesh/curve.h"

/* A polynomial surface through a square of equally spaced nodes, first coordinate fastest. */
typedef struct {
  int order;
  Coordinates node[ON_SIDE(MAX_GEOMETRIC_ORDER + 1)];
} Side;

/* The offset from the first node, and its derivatives. */
typedef struct {
  Coordinates offset, tangent[SIDE_DIM];
} SidePlace;
SidePlace side_place(const Side *side, const double along[SIDE_DIM]);

static inline Coordinates side_offset(const Side *side, const double along[SIDE_DIM]) {
  return side_place(side, along).offset;
}

Side side_with_order(const Side *side, int order);
void side_nearest(const Side *side, Coordinates point, double along[SIDE_DIM]);
double side_length(const Side *side);
double side_width(const Side *side);
Coordinates side_area_vector(const Side *side);

static inline int side_handedness(int side) {
  return shape_side_is_upper(side) == (shape_side_axis(HEXAHEDRON, side) != 1) ? 1 : -1;
}

static inline int vertex_of_side(Shape shape, int side, int corner) {
  return shape_side_vertex(shape, side, corner);
}

static inline int node_of_vertex(Shape shape, int order, int vertex) {
  return lattice_index(shape, order, order * (vertex & 1), order * (vertex >> 1 & 1),
                       order * (vertex >> 2));
}

/* The Bezier points of an element, from its first node. It lies in their convex hull. */
void element_control_net(const Mesh *mesh, int element, double (*net)[DIM]);

#endif

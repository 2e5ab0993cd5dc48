/* The part of mesh/outline.h that belongs to 3D, where a side is a surface. */
#ifndef STRAKE_MESH_SOLID_OUTLINE_H
#define STRAKE_MESH_SOLID_OUTLINE_H

#include "element/solid/lattice.h"
#include "mesh/curve.h"

/* A polynomial surface through a square or triangle of equally spaced nodes, first coordinate
 * fastest. */
typedef struct {
  FaceShape shape;
  int order;
  Coordinates node[ON_SIDE(MAX_GEOMETRIC_ORDER + 1)];
} Side;

static inline FaceShape side_shape(const Side *side) {
  return side->shape;
}

static inline Side side_blank(FaceShape shape, int order) {
  return (Side){.shape = shape, .order = order};
}

static inline bool is_inner_node(FaceShape shape, int order, int node) {
  int at[SIDE_DIM];
  lattice_face_indices(shape, order, node, at);
  return at[0] % order != 0 && at[1] % order != 0 &&
         (shape == SQUARE_FACE || at[0] + at[1] < order);
}

/* A face has as many edges as corners. Edges 2c and 2c + 1 lie where its coordinate c is least and
 * greatest, so that a triangle's edge 1 is its slanted one. */
static inline int edge_corner(FaceShape shape, int edge, int end) {
  const int corner = edge % 2 << edge / 2 | end << (1 - edge / 2);
  return corner < face_corners(shape) ? corner : 2;
}

/* The offset from the first node, and its derivatives. */
typedef struct {
  Coordinates offset, tangent[SIDE_DIM];
} SidePlace;
SidePlace side_place(const Side *side, const double along[SIDE_DIM]);

/* The same from a triangle's nodes. Also gives the weight of each. */
enum { MAX_TRIANGLE_NODES = (MAX_GEOMETRIC_ORDER + 1) * (MAX_GEOMETRIC_ORDER + 2) / 2 };
SidePlace triangle_place(int order, const Coordinates *nodes, const double along[SIDE_DIM],
                         double *weights);

static inline Coordinates side_offset(const Side *side, const double along[SIDE_DIM]) {
  return side_place(side, along).offset;
}

Side side_with_order(const Side *side, int order);
void side_nearest(const Side *side, Coordinates point, double along[SIDE_DIM]);
double side_length(const Side *side);
double side_width(const Side *side);
Coordinates side_area_vector(const Side *side);

static inline int side_handedness(Shape shape, int side) {
  static const int HAND[SHAPES][MAX_SIDES] = {[HEXAHEDRON] = {-1, 1, 1, -1, -1, 1},
                                              [PRISM] = {-1, 1, 1, -1, 1},
                                              [PYRAMID] = {-1, 1, -1, 1, -1},
                                              [TETRAHEDRON] = {-1, 1, -1, 1}};
  return HAND[shape][side];
}

static inline int vertex_of_side(Shape shape, int side, int corner) {
  return shape_side_vertex(shape, side, corner);
}

static inline int node_of_vertex(Shape shape, int order, int vertex) {
  if (order == 1) return vertex;
  int at[DIM];
  lattice_indices(shape, 1, vertex, at);
  return lattice_index(shape, order, order * at[0], order * at[1], order * at[2]);
}

/* Node n of the edge from one vertex to another. */
static inline int node_on_edge(Shape shape, int order, int from, int to, int n) {
  int at[DIM], end[DIM];
  lattice_indices(shape, 1, from, at);
  lattice_indices(shape, 1, to, end);
  for (int d = 0; d < DIM; d++) at[d] = (order - n) * at[d] + n * end[d];
  return lattice_index(shape, order, at[0], at[1], at[2]);
}

/* A side, other than `except`, that has both vertices; or -1. */
int side_with_vertices(Shape shape, int first, int second, int except);

static inline bool is_edge(Shape shape, int from, int to) {
  return side_with_vertices(shape, from, to, side_with_vertices(shape, from, to, -1)) >= 0;
}

/* Collapses the unit cube on to a shape. A map of any order is of that degree along each axis of
 * the cube. */
void shape_from_cube(Shape shape, const double unit_point[DIM], double reference[DIM]);

#endif

/* The corners and sides of an element, and the inverse of its map. */
#ifndef STRAKE_MESH_OUTLINE_H
#define STRAKE_MESH_OUTLINE_H

#include "mesh/mesh.h"
#include "mesh/plane.h"

/* A polynomial curve through equally spaced nodes. */
typedef struct {
  int order;
  Coordinates node[MAX_GEOMETRIC_ORDER + 1];
} Curve;

/* `along` runs from -1 to 1. The offset is from the first node, so it loses no digits. */
Coordinates curve_offset(const Curve *curve, double along);
Coordinates curve_point(const Curve *curve, double along);
Coordinates curve_tangent(const Curve *curve, double along);
Curve curve_reversed(const Curve *curve);

/* The same ends, and nodes on `curve`. */
Curve curve_with_order(const Curve *curve, int order);

/* The `along` of the place nearest to a point. */
double curve_nearest(const Curve *curve, Coordinates point);

static inline Coordinates curve_chord(const Curve *curve) {
  return minus(curve->node[curve->order], curve->node[0]);
}

Curve element_side(const Mesh *mesh, int element, int side);
Coordinates element_corner(const Mesh *mesh, int element, int corner);

/* Area over the longest side. */
double element_thickness(const Mesh *mesh, int element);

/* The Jacobian determinant. */
double element_jacobian(const Mesh *mesh, int element, const double reference[DIM]);

/* Whether the element holds the point, to round-off; if so, where. */
bool element_holds(const Mesh *mesh, int element, Coordinates point, double reference[DIM]);

static inline Curve face_curve(const Mesh *mesh, int face, int half) {
  return element_side(mesh, mesh->faces[face].element[half], mesh->faces[face].side[half]);
}

/* The vertex at the start (0) or end (1) of one half of a face. */
static inline int face_vertex(const Mesh *mesh, int face, int half, int end) {
  const MeshElement *element = &mesh->elements[mesh->faces[face].element[half]];
  return element->vertex[(mesh->faces[face].side[half] + end) % shape_sides(element->shape)];
}

static inline Motion face_motion(const MeshFace *face) {
  return (Motion){face->turn, vector_load(face->shift)};
}

#endif

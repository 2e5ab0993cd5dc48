/* The corners and sides of an element, its map, and the inverse of that. Each dimension has its own
 * of these:
 * - side_offset: the point at some coordinates, from the first node, so that it loses no digits
 * - side_with_order: the same corners, and nodes on the side
 * - side_nearest: the coordinates of the place nearest to a point
 * - side_length, side_width: the greatest and least distance between corners
 * - side_area_vector: of the side as if straight; it points outwards if side_handedness is 1
 * - side_shape, side_blank, is_inner_node, vertex_of_side, node_of_vertex */
#ifndef STRAKE_MESH_OUTLINE_H
#define STRAKE_MESH_OUTLINE_H

#include "mesh/geometry.h"

#if STRAKE_DIM == 2
#include "mesh/plane/outline.h"
#else
#include "mesh/solid/outline.h"
#endif

enum { MAX_FACE_CORNERS = ON_SIDE(2) };

static inline int side_nodes(const Side *side) {
  return face_modes(side_shape(side), side->order);
}

static inline int side_corners(const Side *side) {
  return face_modes(side_shape(side), 1);
}

static inline Coordinates side_corner(const Side *side, int corner) {
  if (side_shape(side) != PRODUCT_FACE && corner == 2) return side->node[side_nodes(side) - 1];
  return side->node[side->order * (corner % 2 + corner / 2 * (side->order + 1))];
}

static inline Coordinates side_position(const Side *side, const double along[SIDE_DIM]) {
  return plus(side->node[0], side_offset(side, along));
}

static inline Coordinates side_centre(const Side *side) {
  double along[SIDE_DIM];
  face_centre(side_shape(side), along);
  return side_position(side, along);
}

/* In the coordinates that the orientation carries its own to. */
Side side_oriented(const Side *side, int orientation);

/* Whether two sides of this handedness that meet in an orientation have their elements on opposite
 * hands. */
static inline bool sides_oppose(int first, int second, int orientation) {
  const bool mirrors = orientation < ORIENTATION_TO_CB ? __builtin_parity(orientation)
                                                       : orientation <= ORIENTATION_TO_AC;
  return (first == second) == mirrors;
}

Side element_side(const Mesh *mesh, int element, int side);
Coordinates element_corner(const Mesh *mesh, int element, int corner);

/* The map at one point, measured from the first node so that a far-off origin costs no digits. */
typedef struct {
  Coordinates offset, derivative[DIM];
} LocalMap;
LocalMap element_local_map(const Mesh *mesh, int element, const double reference[DIM]);

/* Volume over the largest side. */
double element_thickness(const Mesh *mesh, int element);

/* The Jacobian determinant. */
double element_jacobian(const Mesh *mesh, int element, const double reference[DIM]);

/* The Bezier points of an element over the unit square or cube, from its first node. It lies in
 * their convex hull. */
void element_control_net(const Mesh *mesh, int element, double (*net)[DIM]);

/* Moves a reference point into the shape. */
void clamp_to_shape(Shape shape, double reference[DIM]);

/* Whether the element holds the point, to round-off; if so, where. */
bool element_holds(const Mesh *mesh, int element, Coordinates point, double reference[DIM]);

static inline Side face_side(const Mesh *mesh, int face, int half) {
  return element_side(mesh, mesh->faces[face].element[half], mesh->faces[face].side[half]);
}

static inline int face_corner_count(const Mesh *mesh, int face) {
  return face_modes(shape_of_face(mesh, face), 1);
}

static inline int face_handedness(const Mesh *mesh, int face, int half) {
  const MeshFace *joint = &mesh->faces[face];
  return side_handedness(mesh->elements[joint->element[half]].shape, joint->side[half]);
}

/* The vertex at a corner of one half of a face. */
static inline int face_vertex(const Mesh *mesh, int face, int half, int corner) {
  const MeshElement *element = &mesh->elements[mesh->faces[face].element[half]];
  return element->vertex[vertex_of_side(element->shape, mesh->faces[face].side[half], corner)];
}

static inline Motion face_motion(const MeshFace *face) {
  return (Motion){face->turn, vector_load(face->shift), IN_3D(vector_load(face->axis))};
}

/* Carries one half of a face onto the other. */
static inline Motion face_motion_from(const MeshFace *face, int half) {
  return half == 1 ? face_motion(face) : motion_inverse(face_motion(face));
}

#endif

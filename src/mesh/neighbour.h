#ifndef STRAKE_MESH_NEIGHBOUR_H
#define STRAKE_MESH_NEIGHBOUR_H

#include "mesh/mesh.h"

/* Which of its face's two halves an element's side is. */
static inline int half_of_face(const Mesh *mesh, int element, int side) {
  const MeshFace *face = &mesh->faces[mesh->elements[element].face[side]];
  return face->element[0] == element && face->side[0] == side ? 0 : 1;
}

/* The element across a side; -1 on a boundary, or where a share does not hold the face. */
static inline int neighbour_across(const Mesh *mesh, int element, int side) {
  if (mesh->elements[element].face[side] < 0) return -1;
  const MeshFace *face = &mesh->faces[mesh->elements[element].face[side]];
  return face->element[1 - half_of_face(mesh, element, side)];
}

/* That element's side. */
static inline int side_beyond(const Mesh *mesh, int element, int side) {
  const MeshFace *face = &mesh->faces[mesh->elements[element].face[side]];
  return face->side[1 - half_of_face(mesh, element, side)];
}

static inline int element_sides(const Mesh *mesh, int element) {
  return shape_sides(mesh->elements[element].shape);
}

#endif

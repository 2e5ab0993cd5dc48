/* Turns a 3D mesh, or the reference axes of its cells, in place. The numbers of elements, faces,
 * vertices and groups stay, and so do periodic joins. */
#ifndef STRAKE_TESTS_MESH_SOLID_TURNED_H
#define STRAKE_TESTS_MESH_SOLID_TURNED_H

#include "support/check.h"

#include "base/tuples.h"
#include "element/lattice.h"
#include "mesh/mesh.h"

enum { CUBE_TURNS = 24 };

/* Where a node of the turned cell was before. The turn picks one of six orders of the axes and
 * flips the first two at will; the third flip keeps the cell right-handed. */
static inline int node_before_turn(int turn, int order, int node) {
  const int first = turn % 3, odd = turn / 3 % 2, flips = turn / 6;
  const int flip[DIM] = {flips & 1, flips >> 1, odd ^ (flips & 1) ^ flips >> 1};
  int at[DIM] = {0};
  for (int d = 0; d < DIM; d++, node /= order + 1)
    at[(first + (odd ? 2 * d : d)) % DIM] =
        flip[d] ? order - node % (order + 1) : node % (order + 1);
  return lattice_index(HEXAHEDRON, order, at[0], at[1], at[2]);
}

/* The side that a side of the turned cell was, and the orientation from the one to the other. */
static inline int side_before_turn(int turn, int side, int *orientation) {
  for (int before = 0; before < MAX_SIDES; before++) {
    int now[SIDE_CORNERS], then[SIDE_CORNERS];
    for (int c = 0; c < SIDE_CORNERS; c++) {
      now[c] = node_before_turn(turn, 1, shape_side_vertex(HEXAHEDRON, side, c));
      then[c] = shape_side_vertex(HEXAHEDRON, before, c);
    }
    *orientation = orientation_between(PRODUCT_FACE, now, then);
    if (*orientation >= 0) return before;
  }
  abort();
}

static inline void turn_cell(Mesh *mesh, int e, int turn) {
  MeshElement *element = &mesh->elements[e];
  const MeshElement before = *element;
  double(*nodes)[DIM] = mesh->nodes + before.first_node, old[MAX_ELEMENT_NODES][DIM];
  const int count = IN_CELL(before.order + 1);
  memcpy(old, nodes, (size_t)count * sizeof *old);
  for (int n = 0; n < count; n++)
    memcpy(nodes[n], old[node_before_turn(turn, before.order, n)], sizeof *old);
  for (int v = 0; v < MAX_VERTICES; v++)
    element->vertex[v] = before.vertex[node_before_turn(turn, 1, v)];
  int half[MAX_SIDES]; /* both halves of a face may be this cell's, so all are found first */
  for (int s = 0; s < MAX_SIDES; s++) {
    const MeshFace *face = &mesh->faces[before.face[s]];
    half[s] = face->element[0] != e || face->side[0] != s;
  }
  for (int s = 0; s < MAX_SIDES; s++) {
    int to_old;
    const int old_side = side_before_turn(turn, s, &to_old);
    element->face[s] = before.face[old_side];
    MeshFace *face = &mesh->faces[element->face[s]];
    face->side[half[old_side]] = s;
    if (face->element[1] < 0) continue;
    face->orientation = half[old_side] == 0
                            ? orientation_then(to_old, face->orientation)
                            : orientation_then(face->orientation, orientation_inverse(to_old));
  }
}

/* Gives each cell's reference axes one of the 24 turns, at random. */
static inline void turn_cells_at_random(Mesh *mesh, uint64_t seed) {
  for (int e = 0; e < mesh->element_count; e++)
    turn_cell(mesh, e, (int)((random_signed(&seed) + 1) / 2 * CUBE_TURNS));
}

static inline void rotate_tuple(const double rotation[DIM][DIM], double tuple[DIM]) {
  double image[DIM];
  for (int d = 0; d < DIM; d++) image[d] = tuple_dot(rotation[d], tuple);
  memcpy(tuple, image, sizeof image);
}

/* Each position x becomes rotation x. The matrix must be a rotation, and no mirror image. */
static inline void rotate_mesh(Mesh *mesh, const double rotation[DIM][DIM]) {
  for (size_t n = 0; n < mesh->node_count; n++) rotate_tuple(rotation, mesh->nodes[n]);
  for (int f = 0; f < mesh->face_count; f++) {
    rotate_tuple(rotation, mesh->faces[f].axis);
    rotate_tuple(rotation, mesh->faces[f].shift);
  }
}

#endif

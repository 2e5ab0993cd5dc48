/* Turns a 3D mesh, or the reference axes of its cells, in place. The numbers of elements, faces,
 * vertices and groups stay, and so do periodic joins. */
#ifndef STRAKE_TESTS_MESH_SOLID_TURNED_H
#define STRAKE_TESTS_MESH_SOLID_TURNED_H

#include "support/check.h"

#include "base/tuples.h"
#include "element/solid/lattice.h"
#include "mesh/mesh.h"

/* The rotations that carry a shape on to itself. */
static inline int shape_turns(Shape shape) {
  return (int[SHAPES]){[HEXAHEDRON] = 24, [PRISM] = 6, [PYRAMID] = 4, [TETRAHEDRON] = 12}[shape];
}

/* The turn picks one of six orders of the axes and
 * flips the first two at will; the third flip keeps the cell right-handed. */
static inline int node_before_cube_turn(int turn, int order, int node) {
  const int first = turn % 3, odd = turn / 3 % 2, flips = turn / 6;
  const int flip[DIM] = {flips & 1, flips >> 1, odd ^ (flips & 1) ^ flips >> 1};
  int at[DIM] = {0};
  for (int d = 0; d < DIM; d++, node /= order + 1)
    at[(first + (odd ? 2 * d : d)) % DIM] =
        flip[d] ? order - node % (order + 1) : node % (order + 1);
  return lattice_index(HEXAHEDRON, order, at[0], at[1], at[2]);
}

/* Where a node of the turned cell was before. */
static inline int node_before_turn(Shape shape, int turn, int order, int node) {
  /* The vertices that become the first one and the ends of the three axes. */
  static const char *const FRAMES[SHAPES][12] = {
      [PRISM] = {"0123", "1204", "2015", "3540", "5432", "4351"},
      [PYRAMID] = {"0124", "1304", "3214", "2034"},
      [TETRAHEDRON] = {"0123", "0231", "0312", "1032", "1203", "1320", "2013", "2130", "2301",
                       "3021", "3102", "3210"}};
  if (shape == HEXAHEDRON) return node_before_cube_turn(turn, order, node);
  int share[1 + DIM], at[DIM] = {0};
  lattice_indices(shape, order, node, share + 1);
  share[0] = order - share[1] - share[2] - share[3];
  for (int c = 0; c <= DIM; c++) {
    int corner[DIM];
    lattice_indices(shape, 1, FRAMES[shape][turn][c] - '0', corner);
    for (int d = 0; d < DIM; d++) at[d] += share[c] * corner[d];
  }
  return lattice_index(shape, order, at[0], at[1], at[2]);
}

/* The side that a side of the turned cell was, and the orientation from the one to the other. */
static inline int side_before_turn(Shape shape, int turn, int side, int *orientation) {
  const FaceShape face = shape_side_shape(shape, side);
  for (int before = 0; before < shape_sides(shape); before++) {
    if (shape_side_shape(shape, before) != face) continue;
    int now[SIDE_CORNERS], then[SIDE_CORNERS];
    for (int c = 0; c < face_corners(face); c++) {
      now[c] = node_before_turn(shape, turn, 1, shape_side_vertex(shape, side, c));
      then[c] = shape_side_vertex(shape, before, c);
    }
    *orientation = orientation_between(face, now, then);
    if (*orientation >= 0) return before;
  }
  abort();
}

static inline void turn_cell(Mesh *mesh, int e, int turn) {
  MeshElement *element = &mesh->elements[e];
  const MeshElement before = *element;
  double(*nodes)[DIM] = mesh->nodes + before.first_node, old[MAX_ELEMENT_NODES][DIM];
  const int count = shape_modes(before.shape, before.order);
  memcpy(old, nodes, (size_t)count * sizeof *old);
  for (int n = 0; n < count; n++)
    memcpy(nodes[n], old[node_before_turn(before.shape, turn, before.order, n)], sizeof *old);
  for (int v = 0; v < shape_vertices(before.shape); v++)
    element->vertex[v] = before.vertex[node_before_turn(before.shape, turn, 1, v)];
  int half[MAX_SIDES] = {0}; /* both halves of a face may be this cell's, so all are found first */
  for (int s = 0; s < shape_sides(before.shape); s++) {
    const MeshFace *face = &mesh->faces[before.face[s]];
    half[s] = face->element[0] != e || face->side[0] != s;
  }
  for (int s = 0; s < shape_sides(before.shape); s++) {
    int to_old;
    const int old_side = side_before_turn(before.shape, turn, s, &to_old);
    element->face[s] = before.face[old_side];
    MeshFace *face = &mesh->faces[element->face[s]];
    face->side[half[old_side]] = s;
    if (face->element[1] < 0) continue;
    face->orientation = half[old_side] == 0
                            ? orientation_then(to_old, face->orientation)
                            : orientation_then(face->orientation, orientation_inverse(to_old));
  }
}

/* Gives each cell's reference axes one of its shape's turns, at random. */
static inline void turn_cells_at_random(Mesh *mesh, uint64_t seed) {
  for (int e = 0; e < mesh->element_count; e++)
    turn_cell(mesh, e,
              (int)((random_signed(&seed) + 1) / 2 * shape_turns(mesh->elements[e].shape)));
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

/* Small 2D meshes written in line, and what must hold for every mesh. */
#ifndef STRAKE_TESTS_MESH_SUPPORT_H
#define STRAKE_TESTS_MESH_SUPPORT_H

#include "mesh/common.h"

#define SQUARE_NODES NODES("4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0")
#define SQUARE_CELL ELEMENTS("1\n1 3 0 1 2 3 4")

/* The tangent as the solver sees it: from the Jacobian, taken at the centre if affine. */
static inline Coordinates side_tangent(const Mesh *mesh, int element, int side, double along) {
  const MeshElement *cell = &mesh->elements[element];
  double start[DIM], end[DIM], reference[DIM] = {0}, jacobian[DIM][DIM];
  shape_edge_point(cell->shape, side, -1, start);
  shape_edge_point(cell->shape, side, 1, end);
  if (!cell->affine) shape_edge_point(cell->shape, side, along, reference);
  mesh_map(mesh, element, reference, NULL, jacobian);
  const Coordinates direction = times(0.5, minus(vector_load(end), vector_load(start)));
  return (Coordinates){dot(vector_load(jacobian[0]), direction),
                       dot(vector_load(jacobian[1]), direction)};
}

/* A uniform flow is kept exactly when both halves of each face have one normal. */
static inline void assert_sound(const Mesh *mesh, double tolerance) {
  int halves = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    assert_true(mesh_element_volume(mesh, e) > 0);
    halves += shape_sides(mesh->elements[e].shape);
  }
  assert_int_equal(halves, 2 * mesh->face_count - open_faces(mesh));
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    assert_int_equal(mesh->elements[face->element[0]].face[face->side[0]], f);
    if (face->element[1] < 0) continue;
    assert_int_equal(mesh->elements[face->element[1]].face[face->side[1]], f);
    const Curve here = face_side(mesh, f, 0), there = face_side(mesh, f, 1);
    const Coordinates image = moved(face_motion(face), there.node[there.order]);
    assert_near(distance(here.node[0], image), 0, 1e-15 * (norm(image) + norm(there.node[0])));
    for (int n = 0; n < 3; n++) {
      const double along = 0.8 * n - 0.9;
      const Coordinates a = side_tangent(mesh, face->element[0], face->side[0], along);
      const Coordinates b = side_tangent(mesh, face->element[1], face->side[1], -along);
      assert_near(norm(plus(a, turned(face->turn, b))) / norm(a), 0, tolerance);
    }
  }
}

static inline Mesh *parsed(const char *text) {
  StrakeError error;
  Mesh *mesh;
  assert_ok(parse(text, 1, &mesh, &error));
  assert_sound(mesh, 1e-13);
  return mesh;
}

/* [0, 2] x [0, 1], with cells that grow along both axes. */
static inline Mesh *make_box(int columns, int rows, CellShapes shapes, double warp, int order) {
  enum { MAX_CELLS = 64 };
  double lines[DIM][MAX_CELLS + 1];
  const BoxRecipe recipe = {{columns, rows}, {lines[0], lines[1]}, shapes, warp, order};
  for (int d = 0; d < DIM; d++)
    for (int n = 0; n <= recipe.cells[d]; n++)
      lines[d][n] = (2 - d) * pow((double)n / recipe.cells[d], 1.2);
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_box(&recipe, &mesh, &error));
  return mesh;
}

static inline Mesh *make_cylinder(double radius, double wall_size, CellShapes shapes) {
  const AnnulusRecipe recipe = {{0.5, radius}, 128, 32, 4, wall_size, 0.05, M_PI / 32, shapes, 3};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  return mesh;
}

#endif

/* Small 3D meshes, and what must hold for every one. */
#ifndef STRAKE_TESTS_MESH_SOLID_SUPPORT_H
#define STRAKE_TESTS_MESH_SOLID_SUPPORT_H

#include "mesh/common.h"
#include "mesh/description/survey.h"
#include "mesh/generators/grid.h"
#include "mesh/solid/turned.h"

/* A turn that takes no axis to another. */
static const double ASKEW[DIM][DIM] = {
    {2.0 / 3, -1.0 / 3, 2.0 / 3}, {2.0 / 3, 2.0 / 3, -1.0 / 3}, {-1.0 / 3, 2.0 / 3, 2.0 / 3}};

/* The position, and the outward normal times the area, as the solver sees them. */
static inline void side_sample(const Mesh *mesh, const MeshFace *face, int half,
                               const double along[SIDE_DIM], Coordinates *position,
                               Coordinates *area) {
  const int element = face->element[half];
  double at[DIM], normal[DIM];
  mesh_side_map(mesh, element, face->side[half], along, at, normal);
  const double size =
      mesh_side_map(mesh, element, face->side[half],
                    mesh->elements[element].affine ? (double[SIDE_DIM]){0} : along, NULL, normal);
  *position = vector_load(at);
  *area = times(size, vector_load(normal));
}

static inline Coordinates rotated_by(const MeshFace *face, Coordinates a) {
  double rotation[DIM][DIM];
  mesh_face_rotation(face, rotation);
  return (Coordinates){dot(vector_load(rotation[0]), a), dot(vector_load(rotation[1]), a),
                       dot(vector_load(rotation[2]), a)};
}

/* Both halves of each face have the same points and opposite normals, by its orientation, turn and
 * shift. A normal that misses counts against the cell's largest side, as in a uniform flow. */
static inline void assert_sound(const Mesh *mesh, double tolerance) {
  int sides = 0;
  for (int e = 0; e < mesh->element_count; e++) sides += shape_sides(mesh->elements[e].shape);
  assert_int_equal(sides, 2 * mesh->face_count - open_faces(mesh));
  for (int e = 0; e < mesh->element_count; e++) assert_true(mesh_element_volume(mesh, e) > 0);
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    assert_int_equal(mesh->elements[face->element[0]].face[face->side[0]], f);
    if (face->element[1] < 0) continue;
    assert_int_equal(mesh->elements[face->element[1]].face[face->side[1]], f);
    const double largest =
        mesh_element_volume(mesh, face->element[0]) / element_thickness(mesh, face->element[0]);
    for (int n = 0; n < 3; n++) {
      double along[2][SIDE_DIM] = {{0.8 * n - 0.9, 0.97 - 0.6 * n}};
      if (shape_of_face(mesh, f) == TRIANGULAR_FACE) along[0][1] = 0.85 - 0.9 * n;
      orient_point(mesh_face_orientation(face, 0), along[0], along[1]);
      Coordinates at[2], area[2];
      for (int half = 0; half < 2; half++)
        side_sample(mesh, face, half, along[half], &at[half], &area[half]);
      const Coordinates image = plus(rotated_by(face, at[1]), vector_load(face->shift));
      assert_near(distance(at[0], image), 0, 1e-14 * (norm(at[0]) + norm(at[1]) + sqrt(largest)));
      assert_near(4 * norm(plus(area[0], rotated_by(face, area[1]))) / largest, 0, tolerance);
    }
  }
}

/* [0, 3] x [0, 2] x [0, 1], with cells that grow along each axis. */
static inline Mesh *make_box_of(CellShapes shapes, const int cells[DIM], double warp, int order) {
  enum { MAX_CELLS = 16 };
  double lines[DIM][MAX_CELLS + 1];
  BoxRecipe recipe = {.lines = {lines[0], lines[1], lines[2]},
                      .shapes = shapes,
                      .warp = warp,
                      .geometric_order = order};
  for (int d = 0; d < DIM; d++) {
    recipe.cells[d] = cells[d];
    for (int n = 0; n <= cells[d]; n++) lines[d][n] = (3 - d) * pow((double)n / cells[d], 1.2);
  }
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_box(&recipe, &mesh, &error));
  return mesh;
}

static inline Mesh *make_box(const int cells[DIM], double warp, int order) {
  return make_box_of(CELLS_HEXAHEDRON, cells, warp, order);
}

static inline void random_point(Shape shape, uint64_t *seed, double reference[DIM]) {
  do {
    for (int d = 0; d < DIM; d++) reference[d] = random_signed(seed);
  } while (shape_distance_outside(shape, reference) > -1e-3);
}

/* Radii 0.5 to 4, with two wall layers. */
static inline Mesh *make_sphere(int edge_cells, int order) {
  const AnnulusRecipe recipe = {{0.5, 4}, 5, edge_cells, 2, 0.001, 0.1, 0, CELLS_HEXAHEDRON, order};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  return mesh;
}

/* A grid whose nodes a function places. Its sides are the groups "0" to "5". */
static inline Mesh *make_mapped_of(CellShapes shapes, const int cells[DIM], int order,
                                   Coordinates (*place)(const void *context, const int index[DIM]),
                                   const void *context) {
  const Grid grid = {.cells = {cells[0], cells[1], cells[2]},
                     .order = order,
                     .shapes = shapes,
                     .boundary = {{"0", "1"}, {"2", "3"}, {"4", "5"}},
                     .place = place,
                     .context = context};
  StrakeError error;
  Mesh *mesh;
  assert_ok(grid_make_mesh(&grid, &mesh, &error));
  return mesh;
}

static inline Mesh *make_mapped(const int cells[DIM], int order,
                                Coordinates (*place)(const void *context, const int index[DIM]),
                                const void *context) {
  return make_mapped_of(CELLS_HEXAHEDRON, cells, order, place, context);
}

static inline double group_measure(const Mesh *mesh, const char *name) {
  const MeshGroup *group = find_group(mesh, name);
  assert_that(group, "no group %s", name);
  return group_survey(mesh, group).size;
}

#endif

/* Boxes of prisms, pyramids and tetrahedra, and of all four shapes. */
#include "mesh/solid/support.h"

#include "mesh/locate.h"
#include "mesh/span.h"

static const CellShapes FILLINGS[] = {CELLS_PRISM, CELLS_PYRAMID, CELLS_TETRAHEDRON, CELLS_MIXED};
enum { KINDS = sizeof FILLINGS / sizeof *FILLINGS };

TEST(warped_boxes_keep_their_volume_and_sides) {
  static const char *const NAMES[] = {"left", "right", "bottom", "top", "back", "front"};
  for (int n = 0; n < KINDS * MAX_GEOMETRIC_ORDER; n++) {
    const int order = 1 + n / KINDS;
    Mesh *mesh = make_box_of(FILLINGS[n % KINDS], (int[]){3, 2, 2}, 0.03, order);
    assert_sound(mesh, 1e-13);
    assert_near(mesh_volume(mesh), 6, 1e-13);
    assert_int_equal(mesh->elements[3].order, order);
    for (int side = 0; side < MAX_SIDES; side++) {
      const int axis = side / 2;
      assert_near(group_measure(mesh, NAMES[side]), 6.0 / (3 - axis), 1e-13);
    }
    assert_int_equal(group_size(mesh, "unnamed"), 0);
    mesh_destroy(mesh);
  }
}

TEST(plain_boxes_are_affine_and_keep_their_pattern) {
  static const int IN_BLOCK[KINDS][SHAPES] = {
      {[PRISM] = 16}, {[PYRAMID] = 48}, {[TETRAHEDRON] = 48}, {2, 6, 12, 12}};
  for (int n = 0; n < 2 * KINDS; n++) {
    const int blocks = 1 + n / KINDS;
    Mesh *mesh =
        make_box_of(FILLINGS[n % KINDS], (int[]){2 * blocks, 2 * blocks, 2 * blocks}, 0, 3);
    const Survey survey = mesh_survey(mesh);
    for (int s = 0; s < SHAPES; s++)
      assert_int_equal(survey.shapes[s], IN_CELL(blocks) * IN_BLOCK[n % KINDS][s]);
    for (int e = 0; e < mesh->element_count; e++) assert_true(mesh->elements[e].affine);
    double span[DIM];
    turn_cells_at_random(mesh, 2);
    mesh_find_span(mesh, span);
    assert_near(fabs(span[2]), FILLINGS[n % KINDS] == CELLS_PRISM, 1e-15);
    assert_near(hypot(span[0], span[1]), 0, 1e-15);
    mesh_destroy(mesh);
  }
}

TEST(only_parallel_edges_make_a_straight_cell_affine) {
  Mesh *mesh = make_box_of(CELLS_MIXED, (int[]){3, 3, 3}, 0.05, 1);
  int bent[SHAPES] = {0};
  for (int e = 0; e < mesh->element_count; e++) {
    const Shape shape = mesh->elements[e].shape;
    const LocalMap a = element_local_map(mesh, e, (double[]){-1, -1, -1}),
                   b = element_local_map(mesh, e, (double[]){-0.5, -0.7, -0.1});
    double change = 0;
    for (int d = 0; d < DIM; d++) change += distance(a.derivative[d], b.derivative[d]);
    assert_int_equal(mesh->elements[e].affine, change < 1e-14);
    bent[shape] += !mesh->elements[e].affine;
  }
  assert_true(bent[PRISM] > 0 && bent[PYRAMID] > 0 && bent[TETRAHEDRON] == 0);
  mesh_destroy(mesh);
}

TEST(any_box_is_periodic_along_any_axes) {
  static const int CELLS[][DIM] = {{1, 1, 1}, {2, 1, 1}, {2, 2, 2}, {3, 2, 3}};
  for (int n = 0; n < 4 * KINDS; n++) {
    StrakeError error;
    Mesh *mesh = make_box_of(FILLINGS[n % KINDS], CELLS[n / KINDS], 0.02, 3);
    if (n % 3) turn_cells_at_random(mesh, n);
    for (int d = 0; d < DIM; d++) assert_ok(mesh_join_axis(mesh, (n + d) % DIM, &error));
    assert_int_equal(open_faces(mesh), 0);
    assert_sound(mesh, 1e-13);
    assert_near(mesh_volume(mesh), 6, 1e-13);
    mesh_destroy(mesh);
  }
}

TEST(turned_cells_meet_in_every_orientation) {
  StrakeError error;
  Mesh *mesh = make_box_of(CELLS_MIXED, (int[]){4, 4, 3}, 0.04, 2);
  turn_cells_at_random(mesh, 1);
  rotate_mesh(mesh, ASKEW);
  assert_ok(join_groups(mesh, "back", "front", &error));
  assert_sound(mesh, 1e-13);
  assert_near(mesh_volume(mesh), 6, 1e-13);
  bool met[FACE_SHAPES][ORIENTATIONS] = {0};
  for (int f = 0; f < mesh->face_count; f++)
    met[shape_of_face(mesh, f)][mesh->faces[f].orientation] |= mesh->faces[f].element[1] >= 0;
  for (FaceShape face = 0; face < (FaceShape)FACE_SHAPES; face++)
    for (int o = 0; o < ORIENTATIONS; o++)
      assert_int_equal(met[face][o], orientation_suits(face, o));
  mesh_destroy(mesh);
}

TEST(points_are_found_in_every_shape_and_outside) {
  for (int kind = 0; kind < KINDS; kind++) {
    Mesh *mesh = make_box_of(FILLINGS[kind], (int[]){3, 2, 2}, 0.04, 3);
    turn_cells_at_random(mesh, 5);
    StrakeError error;
    MeshLocator *locator;
    assert_ok(mesh_locator_create(&mesh->arena, mesh, &locator, &error));
    uint64_t seed = 3;
    for (int e = 0; e < mesh->element_count; e++) {
      const Shape shape = mesh->elements[e].shape;
      double reference[DIM], at[DIM], nearest[DIM];
      random_point(shape, &seed, reference);
      mesh_map(mesh, e, reference, at, NULL);
      MeshPlace place = mesh_locate(locator, at);
      assert_true(place.inside && place.element == e);
      assert_near(distance(vector_load(place.reference), vector_load(reference)), 0, 1e-12);
      shape_vertex(shape, e % shape_vertices(shape), reference);
      mesh_map(mesh, e, reference, at, NULL);
      assert_true(mesh_locate(locator, at).inside);
      for (int d = 0; d < DIM; d++) at[d] = 1 + 3 * random_signed(&seed);
      place = mesh_locate(locator, at);
      mesh_map(mesh, place.element, place.reference, nearest, NULL);
      for (int d = 0; d < DIM; d++) assert_near(nearest[d], fmax(0, fmin(3 - d, at[d])), 1e-6);
    }
    mesh_destroy(mesh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(warped_boxes_keep_their_volume_and_sides),
      cmocka_unit_test(plain_boxes_are_affine_and_keep_their_pattern),
      cmocka_unit_test(only_parallel_edges_make_a_straight_cell_affine),
      cmocka_unit_test(any_box_is_periodic_along_any_axes),
      cmocka_unit_test(turned_cells_meet_in_every_orientation),
      cmocka_unit_test(points_are_found_in_every_shape_and_outside),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The box, the sphere and extrusion, and the geometry, corners and description of what they give.
 */
#include "mesh/solid/support.h"

#include "mesh/corners.h"
#include "mesh/description/describe.h"

TEST(a_warped_box_keeps_its_volume_and_sides) {
  static const char *const NAMES[] = {"left", "right", "bottom", "top", "back", "front"};
  for (int order = 1; order <= MAX_GEOMETRIC_ORDER; order++) {
    Mesh *mesh = make_box((int[]){4, 3, 2}, 0.06, order);
    assert_sound(mesh, 1e-13);
    assert_near(mesh_volume(mesh), 6, 1e-13);
    assert_int_equal(mesh->elements[5].order, order);
    assert_false(mesh->elements[5].affine);
    for (int side = 0; side < MAX_SIDES; side++) {
      const int axis = side / 2;
      assert_near(group_measure(mesh, NAMES[side]), 6.0 / (3 - axis), 1e-13);
      const Side first = face_side(mesh, find_group(mesh, NAMES[side])->members[0], 0);
      assert_near(component(side_centre(&first), axis), side % 2 * (3 - axis), 1e-15);
    }
    mesh_destroy(mesh);
  }
}

TEST(a_plain_box_is_affine) {
  Mesh *mesh = make_box((int[]){3, 3, 3}, 0, 4);
  for (int e = 0; e < mesh->element_count; e++) assert_true(mesh->elements[e].affine);
  mesh_destroy(mesh);
}

static Coordinates place_polynomial(const void *context, const int index[DIM]) {
  const double u = index[0] / 3.0, v = index[1] / 3.0, w = index[2] / 3.0,
               origin = *(const double *)context;
  return (Coordinates){origin + u + v * v * v * w / 8, v + u * w * w / 8, w * (1 + u * u * v / 4)};
}

TEST(the_map_is_the_polynomial_through_the_nodes) {
  Mesh *mesh = make_mapped((int[]){1, 1, 1}, 3, place_polynomial, &(double){100});
  const double u = 0.3, v = 0.85, w = 0.6;
  const double expected[DIM][DIM] = {{1, 3 * v * v * w / 8, v * v * v / 8},
                                     {w * w / 8, 1, u * w / 4},
                                     {u * v * w / 2, u * u * w / 4, 1 + u * u * v / 4}};
  double at[DIM], jacobian[DIM][DIM];
  mesh_map(mesh, 0, (double[]){2 * u - 1, 2 * v - 1, 2 * w - 1}, at, jacobian);
  assert_near(at[0], 100 + u + v * v * v * w / 8, 1e-13);
  assert_near(at[2], w * (1 + u * u * v / 4), 1e-15);
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++)
      assert_near(2 * jacobian[i][j], expected[i][j], i == 0 ? 3e-13 : 1e-14);
  mesh_destroy(mesh);
}

TEST(turned_cells_meet_in_every_orientation) {
  Mesh *mesh = make_box((int[]){5, 4, 4}, 0.05, 2);
  turn_cells_at_random(mesh, 1);
  rotate_mesh(mesh, ASKEW);
  assert_sound(mesh, 1e-13);
  assert_near(mesh_volume(mesh), 6, 1e-13);
  int met = 0;
  for (int f = 0; f < mesh->face_count; f++)
    met |= (mesh->faces[f].element[1] >= 0) << mesh->faces[f].orientation;
  assert_int_equal(met, (1 << ORIENTATION_TO_CB) - 1);
  mesh_destroy(mesh);
}

TEST(the_sphere_is_stacked_in_shells) {
  enum { SHELL = 6 * 3 * 3 };
  Mesh *mesh = make_sphere(3, 4);
  assert_sound(mesh, 1e-13);
  assert_near(mesh_volume(mesh) / (4 * M_PI / 3 * (64 - 0.125)), 1, 1e-6);
  assert_near(group_measure(mesh, "wall") / M_PI, 1, 1e-6);
  assert_int_equal(group_size(mesh, "outer"), SHELL);
  assert_int_equal(group_size(mesh, "layers"), 2 * SHELL);
  assert_int_equal(open_faces(mesh), 2 * SHELL);
  for (int e = 0; e + SHELL < mesh->element_count; e++) {
    const MeshFace *face = &mesh->faces[mesh->elements[e].face[1]];
    assert_true(face->element[1] == e + SHELL && face->side[1] == 0 &&
                face->orientation == ORIENTATION_SAME);
  }
  for (int n = 0; n < SHELL * 2; n++) {
    const Side side = element_side(mesh, n / 2, n % 2);
    for (int i = 0; i < side_nodes(&side); i++)
      assert_near(norm(side.node[i]), 0.5 + n % 2 * 0.001, 1e-15);
  }
  mesh_destroy(mesh);
}

TEST(the_wake_angle_is_that_of_the_cells_behind_the_sphere) {
  const AnnulusRecipe recipe = {{1, 2}, 1, 4, .wake_angle = 0.2, .geometric_order = 3};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_annulus(&recipe, &mesh, &error));
  assert_near(distance(element_corner(mesh, 10, 0), (Coordinates){1, 0, 0}), 0, 1e-15);
  assert_near(distance(element_corner(mesh, 10, 2), (Coordinates){cos(0.2), sin(0.2), 0}), 0,
              1e-15);
  assert_near(group_measure(mesh, "wall"), 4 * M_PI, 0.01);
  mesh_destroy(mesh);
}

TEST(bad_recipes_are_refused) {
  StrakeError error;
  Mesh *mesh;
  const double up[] = {0, 1}, down[] = {1, 0};
  BoxRecipe box = {{1, 1, 1}, {up, up, down}, CELLS_HEXAHEDRON, 0, 1};
  assert_fails(mesh_make_box(&box, &mesh, &error), STRAKE_BAD_INPUT, "z coordinates must ascend");
  AnnulusRecipe shell = {{2, 1}, 1, 1, .geometric_order = 2};
  assert_fails(mesh_make_annulus(&shell, &mesh, &error), STRAKE_BAD_INPUT, "sphere's radii");
  shell.around_cells = 100000;
  assert_fails(mesh_make_annulus(&shell, &mesh, &error), STRAKE_BAD_INPUT, "pass the limit");
  shell.shapes = CELLS_MIXED;
  assert_fails(mesh_make_annulus(&shell, &mesh, &error), STRAKE_BAD_INPUT, "hexahedra only");
}

/* A unit square, and beside it one whose far side bulges as a parabola of area 1/6. */
static double flat_nodes[][2] = {{0, 0},   {1, 0},   {0, 1},   {1, 1},     {1, 0},
                                 {1.5, 0}, {2, 0},   {1, 0.5}, {1.6, 0.5}, {2.25, 0.5},
                                 {1, 1},   {1.5, 1}, {2, 1}};

TEST(extrusion_keeps_the_plane_and_its_groups_and_links) {
  FootprintCell cells[] = {{7, 4, 1, {0, 1, 2, 3}, 0}, {9, 4, 2, {1, 4, 5, 2}, 4}};
  FootprintGroup groups[] = {{"inlet", 5, 1, NULL, (int[][2]){{3, 0}}},
                             {"round", 2, 1, (int[]){1}, NULL}};
  FootprintTie ties[] = {{0, {0, 3}}, {0, {1, 2}}, {0, {4, 5}}};
  const Footprint footprint = {2, 6, 2, 3, 2, cells, flat_nodes, groups, ties};
  const double z[] = {-1, 0, 0.5, 2};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_extrude(&footprint, z, 3, &mesh, &error));
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    assert_true(element->order == cells[e % 2].order && element->affine == (e % 2 == 0));
    assert_near(element_corner(mesh, e, 4).z, z[e / 2 + 1], 0);
    for (int n = 0; n < IN_CELL(element->order + 1); n++)
      assert_memory_equal(mesh->nodes[element->first_node + n],
                          flat_nodes[cells[e % 2].first_node + n % ON_SIDE(element->order + 1)],
                          sizeof *flat_nodes);
  }
  assert_near(group_measure(mesh, "round"), 3.5, 1e-14);
  assert_near(group_measure(mesh, "inlet"), 3, 1e-14);
  assert_near(group_measure(mesh, "front"), 2 + 1.0 / 6, 1e-14);
  assert_near(face_side(mesh, find_group(mesh, "back")->members[0], 0).node[0].z, -1, 0);
  assert_ok(mesh_join_as_filed(mesh, NULL, &error));
  assert_ok(mesh_join_axis(mesh, 2, &error));
  assert_int_equal(open_faces(mesh), 6);
  assert_sound(mesh, 1e-14);
  mesh_destroy(mesh);
  groups[0].name = "front";
  assert_fails(mesh_extrude(&footprint, z, 3, &mesh, &error), STRAKE_BAD_INPUT, "named 'front'");
}

/* The same square, and beside it a triangle of area 1/2 whose long side bulges by 1/6 more. */
TEST(extruded_triangles_are_prisms_along_z) {
  double nodes[][2] = {{0, 0},   {1, 0}, {0, 1},   {1, 1},         {1, 0},
                       {1.5, 0}, {2, 0}, {1, 0.5}, {1.625, 0.625}, {1, 1}};
  FootprintCell cells[] = {{7, 4, 1, {0, 1, 2, 3}, 0}, {9, 3, 2, {1, 4, 2}, 4}};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_extrude(&(Footprint){2, 5, 0, 0, 2, cells, nodes, NULL, NULL}, (double[]){0, 1, 3},
                         2, &mesh, &error));
  assert_true(mesh->elements[3].shape == PRISM && open_faces(mesh) == 14);
  assert_near(mesh_element_volume(mesh, 3), 2 * (0.5 + 1.0 / 6), 1e-14);
  assert_near(group_measure(mesh, "back"), 1.5 + 1.0 / 6, 1e-14);
  double at[DIM], jacobian[DIM][DIM];
  mesh_map(mesh, 3, (double[]){1, -1, 0.3}, at, jacobian);
  assert_near(distance(vector_load(at), (Coordinates){2, 0, 2.3}), 0, 1e-15);
  for (int c = 0; c < 2; c++) assert_true(jacobian[c][2] == 0 && jacobian[2][c] == 0);
  assert_ok(mesh_join_axis(mesh, 2, &error));
  assert_sound(mesh, 1e-14);
  mesh_destroy(mesh);
}

/* Also destroys the mesh. */
static BoundaryShape shape_of(Mesh *mesh, const char *names) {
  StrakeError error;
  BoundaryShape shape = {0};
  int *part;
  turn_cells_at_random(mesh, 3);
  bool *flags = flag_groups(mesh, names);
  part = arena_take(&mesh->arena, (size_t)mesh->face_count, sizeof *part);
  for (int f = 0; f < mesh->face_count; f++) part[f] = flags[f] - 1;
  free(flags);
  assert_ok(mesh_find_corners(mesh, part, &shape, &error));
  mesh_destroy(mesh);
  return shape;
}

static Coordinates place_in_bend(const void *context, const int index[DIM]) {
  (void)context;
  return (Coordinates){(1 + index[0]) * cos(0.3 * index[1]), (1 + index[0]) * sin(0.3 * index[1]),
                       index[2]};
}

TEST(facets_are_told_from_true_corners) {
  const BoundaryShape bend = shape_of(make_mapped((int[]){1, 5, 2}, 1, place_in_bend, NULL), "0 4");
  assert_near(bend.facet_angle, 0.3, 1e-14);
  assert_false(bend.on_smooth_body);
  const BoundaryShape faceted = shape_of(make_sphere(5, 1), "wall");
  assert_near(tuple_norm(faceted.facet_at), 0.5, 0.01);
  assert_true(faceted.on_smooth_body);
  const BoundaryShape round = shape_of(make_sphere(3, 3), "wall");
  assert_true(round.facet_angle == 0 && round.on_smooth_body);
  assert_false(shape_of(make_sphere(3, 3), "outer").on_smooth_body);
  const BoundaryShape cube = shape_of(make_sphere(1, 1), "wall");
  assert_true(cube.facet_angle == 0 && !cube.on_smooth_body);
  const BoundaryShape duct = shape_of(make_box((int[]){3, 3, 3}, 0, 1), "bottom top back front");
  assert_true(duct.facet_angle == 0 && !duct.on_smooth_body);
}

/* A floor with one crease of about 11 degrees, which its triangles meet many times. */
static Coordinates place_on_ramp(const void *context, const int index[DIM]) {
  (void)context;
  return (Coordinates){index[0], index[1], index[2] + 0.2 * fmax(0, index[0] - 2)};
}

TEST(walls_of_triangles_are_judged_alike) {
  const BoundaryShape bend =
      shape_of(make_mapped_of(CELLS_TETRAHEDRON, (int[]){1, 8, 2}, 1, place_in_bend, NULL), "0 4");
  assert_near(bend.facet_angle, 0.3, 1e-14);
  assert_false(bend.on_smooth_body);
  const BoundaryShape ramp =
      shape_of(make_mapped_of(CELLS_PRISM, (int[]){4, 12, 1}, 1, place_on_ramp, NULL), "2 3 4");
  assert_true(ramp.facet_angle == 0 && !ramp.on_smooth_body);
  const BoundaryShape ball =
      shape_of(read_mesh(STRAKE_SOURCE_DIR "/examples/sphere/prisms.msh"), "wall");
  assert_true(ball.facet_angle == 0 && ball.on_smooth_body);
}

TEST(the_description_has_three_axes) {
  Mesh *mesh = make_box((int[]){1, 1, 1}, 0, 1);
  StrakeError error;
  char *text, *json;
  assert_ok(mesh_describe_text(mesh, &text, &error));
  assert_ok(mesh_describe_json(mesh, &json, &error));
  assert_non_null(strstr(text, "1 (1 hexahedra)"));
  assert_non_null(strstr(text, "Volume                   6\n"));
  assert_non_null(strstr(text, "at (1.5, 1, 0.5)"));
  assert_non_null(
      strstr(json, "\"hexahedra\": 1,\n  \"prisms\": 0,\n  \"pyramids\": 0,\n  \"tetrahedra\": 0"));
  assert_non_null(strstr(json, "\"bounds\": [[0, 3], [0, 2], [0, 1]]"));
  assert_non_null(strstr(json, "\"max_thickness\": 1, \"max_aspect_ratio\": 3,"));
  free(text);
  free(json);
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_warped_box_keeps_its_volume_and_sides),
      cmocka_unit_test(a_plain_box_is_affine),
      cmocka_unit_test(the_map_is_the_polynomial_through_the_nodes),
      cmocka_unit_test(turned_cells_meet_in_every_orientation),
      cmocka_unit_test(the_sphere_is_stacked_in_shells),
      cmocka_unit_test(the_wake_angle_is_that_of_the_cells_behind_the_sphere),
      cmocka_unit_test(bad_recipes_are_refused),
      cmocka_unit_test(extrusion_keeps_the_plane_and_its_groups_and_links),
      cmocka_unit_test(extruded_triangles_are_prisms_along_z),
      cmocka_unit_test(facets_are_told_from_true_corners),
      cmocka_unit_test(walls_of_triangles_are_judged_alike),
      cmocka_unit_test(the_description_has_three_axes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

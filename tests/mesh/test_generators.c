#include "mesh/support.h"

TEST(boxes_fill_their_rectangle) {
  static const int ELEMENT_COUNT[] = {12, 24, 18};
  for (int shapes = 0; shapes < 3; shapes++)
    for (int order = 1; order <= MAX_GEOMETRIC_ORDER; order++) {
      Mesh *mesh = make_box(4, 3, shapes, 0.05, order);
      assert_sound(mesh, 1e-13);
      assert_int_equal(mesh->element_count, ELEMENT_COUNT[shapes]);
      assert_int_equal(mesh->elements[5].order, order);
      assert_near(mesh_volume(mesh), 2, 1e-14);
      assert_int_equal(group_size(mesh, "left") + group_size(mesh, "right"), 6);
      assert_int_equal(group_size(mesh, "top"), 4);
      assert_int_equal(mesh->group_count, 4);
      assert_near(face_side(mesh, find_group(mesh, "top")->members[1], 0).node[1].y, 1, 1e-15);
      mesh_destroy(mesh);
    }
}

TEST(a_plain_box_is_affine_and_a_mixed_one_alternates) {
  Mesh *mesh = make_box(5, 4, CELLS_MIXED, 0, 3);
  for (int e = 0; e < mesh->element_count; e++) assert_true(mesh->elements[e].affine);
  for (int f = 0; f < mesh->face_count; f++) {
    const int *element = mesh->faces[f].element;
    if (element[1] < 0 || mesh->elements[element[0]].shape == TRIANGLE) continue;
    assert_int_equal(mesh->elements[element[1]].shape, TRIANGLE);
  }
  mesh_destroy(mesh);
}

TEST(a_far_origin_costs_no_digits) {
  const double x[] = {1e7, 1e7 + 0.3, 1e7 + 0.7, 1e7 + 1}, y[] = {0, 0.4, 1};
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_make_box(&(BoxRecipe){{3, 2}, {x, y}, CELLS_MIXED, 0.05, 4}, &mesh, &error));
  assert_sound(mesh, 1e-13);
  assert_near(mesh_volume(mesh), 1, 1e-13);
  mesh_destroy(mesh);
}

/* From the figure of the cylinder mesh in Ellmenreich, Shehadi and Lederer. Its radii beyond the
 * layers are those of an outer radius of 100. */
TEST(the_annulus_is_the_published_mesh) {
  static const double RADII[] = {0.5,        0.51,       0.52495349, 0.54731417,
                                 0.58075118, 0.63075118, 0.68249636, 0.73604762};
  static const double DEGREES[] = {0,           5.625,       11.81709606, 18.63346113, 26.13703221,
                                   34.39709139, 43.48990559, 53.49943073, 64.51808693, 76.64761185,
                                   90,          105,         120};
  Mesh *mesh = make_cylinder(100, 0.01, CELLS_QUADRILATERAL);
  for (int ring = 0; ring < 8; ring++)
    assert_near(norm(element_corner(mesh, 32 * ring, 0)), RADII[ring], 1e-8);
  for (int cell = 0; cell < 13; cell++) {
    const Coordinates at = element_corner(mesh, cell, 0);
    assert_near(atan2(at.y, at.x) * 180 / M_PI, DEGREES[cell], 1e-7);
    assert_near(element_corner(mesh, 31 - cell, 3).y, -at.y, 0);
  }
  mesh_destroy(mesh);
}

TEST(thin_annuli_are_sound) {
  for (int shapes = 0; shapes < 3; shapes++) {
    Mesh *mesh = make_cylinder(50, 0.001, shapes);
    assert_sound(mesh, 1e-12);
    assert_near(mesh_volume(mesh) / (M_PI * (2500 - 0.25)), 1, 1e-5);
    assert_int_equal(group_size(mesh, "wall") + group_size(mesh, "outer"), 64);
    assert_int_equal(group_size(mesh, "layers"), mesh->element_count / 32);
    const MeshFace *wall = &mesh->faces[find_group(mesh, "wall")->members[0]];
    assert_near(mesh_side_area(mesh, wall->element[0], wall->side[0]), M_PI / 64, 1e-8);
    mesh_destroy(mesh);
  }
}

TEST(bad_recipes_are_refused) {
  const double up[] = {0, 0.5, 1}, down[] = {0, 1, 0.5};
  StrakeError error;
  Mesh *mesh;
  const struct {
    BoxRecipe recipe;
    const char *words;
  } boxes[] = {{{{2, 2}, {up, down}, 0, 0, 1}, "y coordinates must ascend"},
               {{{0, 2}, {up, up}, 0, 0, 1}, "at least one cell"},
               {{{1 << 30, 1 << 30}, {up, up}, 0, 0, 1}, "limit"},
               {{{2, 2}, {up, up}, 0, 0.1, 6}, "geometric order"},
               {{{2, 2}, {up, up}, 0, 0.5, 4}, "folded"}};
  for (size_t b = 0; b < sizeof boxes / sizeof *boxes; b++)
    assert_fails(mesh_make_box(&boxes[b].recipe, &mesh, &error), STRAKE_BAD_INPUT, boxes[b].words);
  const struct {
    AnnulusRecipe recipe;
    const char *words;
  } annuli[] = {{{{2, 1}, 4, 8, 0, 0, 0, 0, 0, 3}, "radii"},
                {{{1, 2}, 4, 2, 0, 0, 0, 0, 0, 3}, "at least 3"},
                {{{1, 2}, 4, 8, 4, 0.01, 0.1, 0, 0, 3}, "fewer layers"},
                {{{1, 2}, 8, 8, 4, 0.2, 0.9, 0, 0, 3}, "past the outer radius"},
                {{{1, 2}, 4, 8, 0, 0, 0, 5.625, 0, 3}, "radians"}};
  for (size_t a = 0; a < sizeof annuli / sizeof *annuli; a++)
    assert_fails(mesh_make_annulus(&annuli[a].recipe, &mesh, &error), STRAKE_BAD_INPUT,
                 annuli[a].words);
}

TEST(a_footprint_has_the_cells_groups_and_links) {
  StrakeError error;
  Arena arena = {0};
  Footprint footprint;
  const Coordinates tip = {3, 2};
  Mesh *mesh = read_mesh(SAMPLES "sector.msh");
  assert_ok(mesh_footprint(&arena, mesh, &footprint, &error));
  assert_int_equal(footprint.cell_count, mesh->element_count);
  assert_memory_equal(footprint.nodes, mesh->nodes, mesh->node_count * sizeof *mesh->nodes);
  Coordinates *position = arena_take(&arena, (size_t)footprint.vertex_count, sizeof *position);
  for (int c = 0; c < footprint.cell_count; c++)
    for (int v = 0; v < footprint.cells[c].corners; v++)
      position[footprint.cells[c].vertex[v]] = minus(element_corner(mesh, c, v), tip);
  mesh_destroy(mesh);
  int boundary_faces = 0;
  for (const FootprintGroup *group = footprint.groups;
       group < footprint.groups + footprint.group_count; group++)
    for (int m = 0; group->ends && m < group->count; m++, boundary_faces++) {
      /* Each lies on the arc or on a ray from the tip. */
      const Coordinates a = position[group->ends[m][0]], b = position[group->ends[m][1]];
      assert_true(distance(a, b) > 0 &&
                  (fabs(cross(a, b)) < 1e-9 || fabs(norm(a) * norm(b) - 1) < 1e-9));
    }
  assert_true(boundary_faces >= 3 && footprint.tie_count >= 2);
  for (const FootprintTie *tie = footprint.ties; tie < footprint.ties + footprint.tie_count; tie++)
    assert_near(distance(position[tie->vertex[0]], position[tie->vertex[1]]),
                norm(position[tie->vertex[0]]), 1e-9);
  arena_release(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(boxes_fill_their_rectangle),
      cmocka_unit_test(a_plain_box_is_affine_and_a_mixed_one_alternates),
      cmocka_unit_test(a_far_origin_costs_no_digits),
      cmocka_unit_test(the_annulus_is_the_published_mesh),
      cmocka_unit_test(thin_annuli_are_sound),
      cmocka_unit_test(bad_recipes_are_refused),
      cmocka_unit_test(a_footprint_has_the_cells_groups_and_links),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

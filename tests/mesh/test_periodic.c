#include "mesh/support.h"

static StrakeStatus join_box(Mesh *mesh, int way, StrakeError *error) {
  if (way == 0) return join_groups(mesh, "left right bottom top", NULL, error);
  if (way == 1) return join_groups(mesh, "left bottom", "right top", error);
  TRY(way == 2 ? mesh_join_axis(mesh, 0, error) : join_groups(mesh, "right", "left", error));
  return way == 2 ? mesh_join_axis(mesh, 1, error) : join_groups(mesh, "top bottom", NULL, error);
}

TEST(boxes_of_any_width_close_in_every_way) {
  for (int way = 0; way < 4; way++)
    for (int shapes = 0; shapes < 3; shapes++)
      for (int size = 0; size < 9; size++) {
        StrakeError error;
        const int columns = 1 + size % 3, rows = 1 + size / 3;
        Mesh *mesh = make_box(columns, rows, shapes, 0.03, 3);
        assert_ok(join_box(mesh, way, &error));
        assert_ok(join_box(mesh, 2, &error));
        assert_int_equal(open_faces(mesh), 0);
        assert_sound(mesh, 1e-13);
        assert_near(mesh_volume(mesh), 2, 1e-14);
        assert_int_equal(group_size(mesh, "left"), rows);
        const MeshFace *face = &mesh->faces[find_group(mesh, "right")->members[0]];
        assert_near(fabs(face->shift[0]) + fabs(face->shift[1]) + fabs(face->turn), 2, 0);
        mesh_destroy(mesh);
      }
}

/* Two by two cells of order 2, whose nodes are moved at random and whose right middle vertex is
 * moved by `stray`. Groups 1 to 4 are the left, right, bottom and top. */
static Mesh *noisy_square(double noise, double stray, double slant) {
  char *text;
  size_t size;
  uint64_t seed = 5;
  FILE *out = open_memstream(&text, &size);
  fputs(FORMAT "$Nodes\n25\n", out);
  for (int j = 0; j < 5; j++)
    for (int i = 0; i < 5; i++) {
      const double x = (i + slant * j) / 4 + 0.03 * sin(M_PI * j / 2);
      const double dx = noise * random_signed(&seed), dy = noise * random_signed(&seed);
      fprintf(out, "%d %.17g %.17g 0\n", 5 * j + i, x + dx,
              j / 4.0 + dy + (i == 4 && j == 2) * stray);
    }
  fputs("$EndNodes\n$Elements\n12\n", out);
  for (int c = 0; c < 4; c++) {
    const int n = 2 * (c % 2) + 10 * (c / 2), start = (int[]){0, 4, 0, 20}[c],
              step = c < 2 ? 10 : 2;
    fprintf(out, "%d 10 0 %d %d %d %d %d %d %d %d %d\n", c, n, n + 2, n + 12, n + 10, n + 1, n + 7,
            n + 11, n + 5, n + 6);
    for (int l = 0; l < 2; l++)
      fprintf(out, "9 1 1 %d %d %d\n", c + 1, start + l * step, start + (l + 1) * step);
  }
  fputs("$EndElements\n", out);
  fclose(out);
  Mesh *mesh = parsed(text);
  free(text);
  return mesh;
}

TEST(nearly_matching_wavy_sides_are_made_exact) {
  for (int way = 0; way < 3; way++) {
    StrakeError error;
    Mesh *mesh = noisy_square(1e-8, 0, way == 0 ? 0 : 0.3);
    if (way == 0) assert_ok(join_box(mesh, 2, &error));
    if (way == 1) assert_ok(join_groups(mesh, "4", "3", &error));
    if (way == 1) assert_ok(join_groups(mesh, "1", "2", &error));
    if (way == 2) assert_ok(join_groups(mesh, "1 2 3 4", NULL, &error));
    assert_int_equal(open_faces(mesh), 0);
    assert_sound(mesh, 1e-13);
    assert_near(mesh_volume(mesh), 1, 1e-7);
    mesh_destroy(mesh);
  }
}

TEST(a_mismatch_gives_its_size_and_changes_nothing) {
  StrakeError error;
  Mesh *mesh = noisy_square(0, 0.002, 0);
  assert_fails(mesh_join_axis(mesh, 0, &error), STRAKE_BAD_INPUT, "mismatch of 0.002 ");
  assert_fails(join_groups(mesh, "1", "2", &error), STRAKE_BAD_INPUT, "mismatch of 0.002 ");
  assert_fails(join_groups(mesh, "1 2", NULL, &error), STRAKE_BAD_INPUT, "mismatch of 0.002 ");
  assert_fails(join_groups(mesh, "1 2 3 4", NULL, &error), STRAKE_BAD_INPUT, "mismatch of 0.002 ");
  assert_int_equal(open_faces(mesh), 8);
  mesh_destroy(mesh);
  mesh = make_box(3, 2, CELLS_TRIANGLE, 0, 1);
  assert_fails(join_groups(mesh, "left", "top", &error), STRAKE_BAD_INPUT, "one has 2 faces");
  mesh_destroy(mesh);
  mesh = make_cylinder(50, 0.01, CELLS_QUADRILATERAL);
  assert_int_equal(mesh_join_axis(mesh, 1, &error), STRAKE_BAD_INPUT);
  mesh_destroy(mesh);
}

TEST(a_sector_closes_by_a_turn_about_its_tip) {
  for (int way = 0; way < 3; way++) {
    StrakeError error;
    Mesh *mesh = read_mesh(SAMPLES "sector.msh");
    if (way == 0) assert_ok(mesh_join_as_filed(mesh, NULL, &error));
    if (way == 1) assert_ok(join_groups(mesh, "first", "second", &error));
    if (way == 2) assert_ok(join_groups(mesh, "first second", NULL, &error));
    assert_int_equal(open_faces(mesh), group_size(mesh, "arc"));
    assert_near(fabs(mesh->faces[find_group(mesh, "first")->members[0]].turn), M_PI / 3, 1e-12);
    assert_near(mesh_volume(mesh), M_PI / 6, 1e-6);
    assert_sound(mesh, 1e-13);
    mesh_destroy(mesh);
  }
}

TEST(a_filed_pair_can_stay_open) {
  StrakeError error;
  Mesh *mesh = read_mesh(SAMPLES "sector.msh");
  const int open = open_faces(mesh);
  bool *flags = flag_groups(mesh, "second");
  assert_ok(mesh_join_as_filed(mesh, flags, &error));
  assert_int_equal(open_faces(mesh), open);
  free(flags);
  mesh_destroy(mesh);
}

#define PERIODIC(text) "$Periodic\n" text "\n$EndPeriodic\n"

TEST(filed_links_need_no_matrix_and_mirrors_join_nothing) {
  static const struct {
    const char *text;
    int open;
  } FILES[] = {{FORMAT SQUARE_NODES SQUARE_CELL PERIODIC(
                    "3\n0 2 1\n1\n2 1\n1 2 4\n2\n2 1\n3 4\n1 3 1\n2\n4 1\n3 2"),
                0},
               {FORMAT SQUARE_NODES SQUARE_CELL PERIODIC(
                    "1\n1 2 4\nAffine -1 0 0 1 0 1 0 0 0 0 1 0 0 0 0 1\n2\n2 1\n3 4"),
                4}};
  for (size_t f = 0; f < sizeof FILES / sizeof *FILES; f++) {
    StrakeError error;
    Mesh *mesh = parsed(FILES[f].text);
    assert_ok(mesh_join_as_filed(mesh, NULL, &error));
    assert_int_equal(open_faces(mesh), FILES[f].open);
    assert_sound(mesh, 1e-14);
    mesh_destroy(mesh);
  }
}

TEST(an_axis_leaves_an_obstacle_open) {
  StrakeError error;
  Mesh *mesh = parsed(
      FORMAT NODES("8\n1 0 0 0\n2 3 0 0\n3 3 3 0\n4 0 3 0\n5 1 1 0\n6 2 1 0\n7 2 2 0\n8 1 2 0")
          ELEMENTS("4\n1 3 0 1 2 6 5\n2 3 0 2 3 7 6\n3 3 0 3 4 8 7\n4 3 0 4 1 5 8"));
  for (int repeat = 0; repeat < 2; repeat++) assert_ok(join_box(mesh, 2, &error));
  assert_int_equal(open_faces(mesh), 4);
  assert_sound(mesh, 1e-14);
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(boxes_of_any_width_close_in_every_way),
      cmocka_unit_test(nearly_matching_wavy_sides_are_made_exact),
      cmocka_unit_test(a_mismatch_gives_its_size_and_changes_nothing),
      cmocka_unit_test(a_sector_closes_by_a_turn_about_its_tip),
      cmocka_unit_test(a_filed_pair_can_stay_open),
      cmocka_unit_test(filed_links_need_no_matrix_and_mirrors_join_nothing),
      cmocka_unit_test(an_axis_leaves_an_obstacle_open),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

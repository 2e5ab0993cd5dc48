#include "mesh/solid/support.h"

TEST(a_box_joins_along_every_axis) {
  static const int CELLS[][DIM] = {{3, 2, 2}, {1, 1, 1}, {2, 1, 3}};
  for (int n = 0; n < 6; n++) {
    StrakeError error;
    Mesh *mesh = make_box(CELLS[n / 2], 0.05, 3);
    if (n % 2) turn_cells_at_random(mesh, n);
    for (int axis = 0; axis < DIM; axis++) assert_ok(mesh_join_axis(mesh, axis, &error));
    assert_int_equal(open_faces(mesh), 0);
    assert_sound(mesh, 1e-13);
    turn_cells_at_random(mesh, 9);
    rotate_mesh(mesh, ASKEW);
    assert_sound(mesh, 1e-13);
    assert_near(mesh_volume(mesh), 6, 1e-13);
    mesh_destroy(mesh);
  }
}

TEST(one_group_pairs_among_itself_in_any_direction) {
  StrakeError error;
  Mesh *mesh = make_box((int[]){2, 3, 2}, 0, 1);
  rotate_mesh(mesh, ASKEW);
  assert_ok(join_groups(mesh, "left right bottom top back front", NULL, &error));
  assert_int_equal(open_faces(mesh), 0);
  assert_sound(mesh, 1e-13);
  mesh_destroy(mesh);
}

static Coordinates place_in_sheet(const void *context, const int index[DIM]) {
  (void)context;
  return (Coordinates){index[0] * (1 + 0.1 * index[0]), 1e-5 * index[1] * index[1],
                       1e-3 * index[2]};
}

TEST(a_thin_sheet_joins_to_itself) {
  StrakeError error;
  Mesh *mesh = make_mapped((int[]){3, 3, 1}, 1, place_in_sheet, NULL);
  for (int axis = DIM - 1; axis >= 0; axis--) assert_ok(mesh_join_axis(mesh, axis, &error));
  assert_int_equal(open_faces(mesh), 0);
  assert_sound(mesh, 1e-13);
  mesh_destroy(mesh);
}

/* Cubic cells, 2 x 4 x 2 of them, along the radius, the angle and the height. */
typedef struct {
  double inner, angle;
  double twist, rise; /* of the sides with height, and of the height with angle */
  double noise;
} Sector;

static Coordinates place_in_sector(const void *context, const int index[DIM]) {
  const Sector *sector = context;
  uint64_t seed = 1000003ULL * (uint64_t)(index[0] + 7 * index[1] + 91 * index[2]);
  const double radius = sector->inner + index[0] / 6.0, height = index[2] / 6.0;
  const double angle = sector->angle * index[1] / 12 + sector->twist * height * height;
  const Coordinates noise = {random_signed(&seed), random_signed(&seed), random_signed(&seed)};
  return plus((Coordinates){5 + radius * cos(angle), radius * sin(angle) - 2,
                            height + sector->rise * index[1] / 12},
              times(sector->noise, noise));
}

static Mesh *make_sector(Sector sector) {
  Mesh *mesh = make_mapped((int[]){2, 4, 2}, 3, place_in_sector, &sector);
  turn_cells_at_random(mesh, 7);
  return mesh;
}

/* The turn is the sector's own, of all those that lay a symmetric side on its partner. */
static void assert_turn(const Mesh *mesh, Coordinates axis, double angle, double tolerance) {
  const MeshGroup *group = find_group(mesh, "2");
  for (int m = 0; m < group->count; m++) {
    const MeshFace *face = &mesh->faces[group->members[m]];
    assert_near(fabs(face->turn), angle, tolerance);
    assert_near(norm(cross(vector_load(face->axis), axis)), 0, tolerance);
  }
}

TEST(sectors_join_by_a_turn_about_any_axis) {
  static const Sector SECTORS[] = {{1, 0.1, 0, 0, 0},   {1, M_PI / 2, 0, 0, 0}, {1, M_PI, 0, 0, 0},
                                   {1, 4, 0, 0, 0},     {1, 1, 0.4, 0, 0},      {1, 1, 0.4, 0.3, 0},
                                   {1, 1, 0.4, 0, 1e-7}};
  for (size_t n = 0; n < 2 * sizeof SECTORS / sizeof *SECTORS; n++) {
    const Sector sector = SECTORS[n / 2];
    StrakeError error;
    Mesh *mesh = make_sector(sector);
    rotate_mesh(mesh, ASKEW);
    assert_ok(n % 2 ? join_groups(mesh, "2", "3", &error) : join_groups(mesh, "2 3", NULL, &error));
    assert_turn(mesh, (Coordinates){ASKEW[0][2], ASKEW[1][2], ASKEW[2][2]},
                fmin(sector.angle, 2 * M_PI - sector.angle), 1e-12 + 10 * sector.noise);
    assert_sound(mesh, 1e-12);
    mesh_destroy(mesh);
  }
}

TEST(a_turn_and_a_shift_meet_at_edges) {
  StrakeError error;
  Mesh *mesh = make_sector((Sector){1, 1, 0, 0, 2e-8});
  bool *flags = flag_groups(mesh, "2 3 4 5");
  JoinTrial trial;
  assert_ok(mesh_try_join(mesh, flags, NULL, &trial, &error));
  assert_int_equal(trial, JOIN_WITH_TURNS);
  assert_ok(mesh_join_faces(mesh, flags, NULL, &error));
  assert_int_equal(open_faces(mesh), 2 * 4 * 2);
  assert_turn(mesh, (Coordinates){0, 0, 1}, 1, 1e-6);
  assert_sound(mesh, 1e-12);
  free(flags);
  mesh_destroy(mesh);
}

static Coordinates place_in_corner(const void *context, const int index[DIM]) {
  uint64_t seed = 1000003ULL * (uint64_t)(index[0] + 7 * index[1] + 91 * index[2]);
  const double noise = *(const double *)context;
  return (Coordinates){index[0] + noise * random_signed(&seed),
                       index[1] + noise * random_signed(&seed), index[2]};
}

TEST(sides_may_meet_on_the_axis) {
  for (int order = 1; order <= 2; order++) {
    StrakeError error;
    Mesh *mesh = make_mapped((int[]){2, 2, 3}, order, place_in_corner, &(double){1e-7});
    assert_ok(join_groups(mesh, "0", "2", &error));
    assert_turn(mesh, (Coordinates){0, 0, 1}, M_PI / 2, 1e-6);
    assert_sound(mesh, 1e-12);
    mesh_destroy(mesh);
  }
}

TEST(a_mismatch_is_measured_and_changes_nothing) {
  StrakeError error;
  Mesh *mesh = make_box((int[]){1, 2, 2}, 0, 1);
  for (size_t n = 0; n < mesh->node_count; n++)
    if (mesh->nodes[n][0] == 3 && mesh->nodes[n][2] > 0 && mesh->nodes[n][2] < 1)
      mesh->nodes[n][2] += 0.01;
  const int faces = mesh->face_count;
  assert_fails(mesh_join_axis(mesh, 0, &error), STRAKE_BAD_INPUT, "mismatch of 0.01 at (");
  assert_fails(join_groups(mesh, "left", "right", &error), STRAKE_BAD_INPUT, "Periodic Surface");
  assert_fails(join_groups(mesh, "left", "top", &error), STRAKE_BAD_INPUT, "over an area of 2");
  assert_int_equal(mesh->face_count, faces);
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_box_joins_along_every_axis),
      cmocka_unit_test(one_group_pairs_among_itself_in_any_direction),
      cmocka_unit_test(a_thin_sheet_joins_to_itself),
      cmocka_unit_test(sectors_join_by_a_turn_about_any_axis),
      cmocka_unit_test(a_turn_and_a_shift_meet_at_edges),
      cmocka_unit_test(sides_may_meet_on_the_axis),
      cmocka_unit_test(a_mismatch_is_measured_and_changes_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

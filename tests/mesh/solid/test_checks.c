/* Faults that a file of hexahedra can have, and oddities that are none. */
#include "mesh/solid/support.h"

#include "mesh/assembly/stages.h"

/* Bricks as an MSH 2 file. Corners at one place share a node unless the bricks' layers differ. */
typedef struct {
  Coordinates low, high;
  int layer;
} Brick;

static StrakeStatus parse_bricks(const Brick *bricks, int count, double scale, Mesh **mesh,
                                 StrakeError *error) {
  static const int VERTEX[] = {0, 1, 3, 2, 4, 5, 7, 6};
  enum { MAX_BRICKS = 5, ROOM = 4096 };
  Coordinates at[MAX_BRICKS * MAX_VERTICES];
  char text[ROOM];
  int length = snprintf(text, ROOM, "\n" FORMAT "$Nodes\n%d\n", count * MAX_VERTICES);
  for (int n = 0; n < count * MAX_VERTICES; n++) {
    const Brick *brick = &bricks[n / MAX_VERTICES];
    const int v = VERTEX[n % MAX_VERTICES];
    at[n] =
        (Coordinates){(v & 1 ? brick->high : brick->low).x, (v & 2 ? brick->high : brick->low).y,
                      (v & 4 ? brick->high : brick->low).z};
    length +=
        snprintf(text + length, ROOM - length, "%d %g %g %g\n", n + 1, at[n].x, at[n].y, at[n].z);
  }
  length += snprintf(text + length, ROOM - length, "$EndNodes\n$Elements\n%d", count);
  for (int n = 0; n < count * MAX_VERTICES; n++) {
    int first = 0;
    while (distance(at[first], at[n]) > 0 ||
           bricks[first / MAX_VERTICES].layer != bricks[n / MAX_VERTICES].layer)
      first++;
    if (n % MAX_VERTICES == 0)
      length += snprintf(text + length, ROOM - length, "\n%d 5 0", n / MAX_VERTICES + 1);
    length += snprintf(text + length, ROOM - length, " %d", first + 1);
  }
  snprintf(text + length, ROOM - length, "\n$EndElements\n");
  return parse(text, scale, mesh, error);
}

#define CUBE                                                                                       \
  { {0, 0, 0}, {1, 1, 1}, 0 }

TEST(faults_between_cells_are_found_at_any_scale) {
  static const struct {
    int count;
    Brick bricks[3];
    const char *words;
  } FAULTS[] = {
      {2, {CUBE, {{0, 0, 1}, {1, 1, 2}, 1}}, "duplicate nodes"},
      {3, {CUBE, {{0, 0, 1}, {0.5, 1, 2}, 0}, {{0.5, 0, 1}, {1, 1, 2}, 0}}, "hanging node"},
      {2, {CUBE, {{0.3, 0.3, 1}, {0.6, 0.6, 2}, 0}}, "hanging node"},
      {3,
       {CUBE, {{0, 0, 1}, {1, 1, 2}, 0}, {{0, 0, 1}, {1, 1, 3}, 0}},
       "1, 2 and 3 share one side"},
      {2, {CUBE, {{0.3, 0.3, 0.3}, {0.6, 0.6, 0.6}, 0}}, "overlap"},
      {2, {CUBE, {{0, 0, 0}, {1, 1, 1}, 1}}, "overlap"},
      {2, {{{0, 2, 0}, {9, 2.1, 1}, 0}, {{2, 0, 0}, {2.1, 9, 1}, 0}}, "overlap"},
      {2, {CUBE, {{0, 0, 1}, {1, 1, 0.5}, 0}}, "element 2 is folded"},
      {1, {{{0, 0, 0}, {1, 1, 0}, 0}}, "element 1 is degenerate"},
  };
  for (size_t n = 0; n < 3 * sizeof FAULTS / sizeof *FAULTS; n++) {
    StrakeError error;
    Mesh *mesh;
    const double scale = (double[]){1, 1e-9, 1e9}[n % 3];
    assert_fails(parse_bricks(FAULTS[n / 3].bricks, FAULTS[n / 3].count, scale, &mesh, &error),
                 STRAKE_BAD_INPUT, FAULTS[n / 3].words);
  }
}

TEST(left_handed_and_repeated_cells_are_mended) {
  const Brick bricks[] = {{{1, 0, 0}, {0, 1, 1}, 0},
                          {{1, 0, 0}, {2, 1, 1}, 0},
                          {{2, 1, 2}, {1, 0, 1}, 0},
                          CUBE,
                          {{5, 5, 6}, {6, 6, 5}, 0}};
  StrakeError error;
  Mesh *mesh;
  assert_ok(parse_bricks(bricks, 5, 1e-6, &mesh, &error));
  assert_int_equal(mesh->element_count, 4);
  assert_near(mesh_volume(mesh), 4e-18, 1e-32);
  assert_sound(mesh, 1e-14);
  mesh_destroy(mesh);
}

#define FIVE_NODES NODES("5\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 1 1 0")

TEST(other_shapes_are_refused_by_name) {
  static const char *const FILES[][2] = {
      {FORMAT FIVE_NODES ELEMENTS("2\n1 2 2 1 1 1 2 3\n2 4 0 1 2 3 4"), "has tetrahedra"},
      {FORMAT FIVE_NODES ELEMENTS("1\n1 6 0 1 2 3 4 5 5"), "has prisms"},
      {FORMAT FIVE_NODES ELEMENTS("1\n1 7 0 1 2 5 3 4"), "has pyramids"},
      {FORMAT FIVE_NODES ELEMENTS("1\n1 95 0 1"), "order is above 5"}};
  for (size_t n = 0; n < sizeof FILES / sizeof *FILES; n++) {
    StrakeError error;
    Mesh *mesh;
    assert_int_equal(gmsh_dimension(FILES[n][0], strlen(FILES[n][0])), 3);
    assert_fails(parse(FILES[n][0], 1, &mesh, &error), STRAKE_BAD_INPUT, FILES[n][1]);
  }
}

/* z is a cubic in w whose slope, (3 w - 1.4)^2 + least, is positive at all nodes. */
static Coordinates place_in_pleat(const void *context, const int index[DIM]) {
  const double w = index[2] / 3.0;
  return (Coordinates){index[0], index[1], pow(3 * w - 1.4, 3) / 9 + *(const double *)context * w};
}

TEST(a_fold_between_the_nodes_is_found) {
  mesh_destroy(make_mapped((int[]){1, 1, 1}, 3, place_in_pleat, &(double){1e-3}));
  const Grid grid = {
      .cells = {1, 1, 1}, .order = 3, .place = place_in_pleat, .context = &(double){-1e-3}};
  StrakeError error;
  Mesh *mesh;
  assert_fails(grid_make_mesh(&grid, &mesh, &error), STRAKE_BAD_INPUT, "element 1 is folded");
}

/* Quartic cells. One edge bends as a parabola, and all nodes carry noise too small to keep. */
static Coordinates place_round_bent_edge(const void *context, const int index[DIM]) {
  (void)context;
  uint64_t seed = 1000003ULL * (uint64_t)(index[0] + 17 * index[1] + 289 * index[2]);
  const double u = index[0] / 4.0, v = index[1] / 4.0, w = index[2] / 4.0;
  const double bend = fmax(0, 1 - fabs(u - 1)) * fmax(0, 1 - fabs(v - 1)) * fmax(0, w * (1 - w));
  return (Coordinates){u + 0.2 * bend + 2e-11 * random_signed(&seed),
                       v + 2e-11 * random_signed(&seed), w};
}

TEST(cells_keep_only_the_order_that_they_need) {
  Mesh *mesh = make_mapped((int[]){3, 3, 2}, 4, place_round_bent_edge, NULL);
  for (int e = 0; e < mesh->element_count; e++)
    assert_int_equal(mesh->elements[e].order, e % 3 < 2 && e / 3 < 2 ? 2 : 1);
  assert_sound(mesh, 1e-14);
  mesh_destroy(mesh);
}

TEST(neighbours_must_curve_their_face_alike) {
  Mesh *mesh = make_box((int[]){2, 1, 1}, 0.05, 3);
  StrakeError error;
  mesh->nodes[lattice_index(HEXAHEDRON, 3, 3, 1, 2)][0] += 1e-3;
  assert_fails(mesh_simplify(mesh, &error), STRAKE_BAD_INPUT,
               "elements 1 and 2 curve their common side");
  mesh_destroy(mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(faults_between_cells_are_found_at_any_scale),
      cmocka_unit_test(left_handed_and_repeated_cells_are_mended),
      cmocka_unit_test(other_shapes_are_refused_by_name),
      cmocka_unit_test(a_fold_between_the_nodes_is_found),
      cmocka_unit_test(cells_keep_only_the_order_that_they_need),
      cmocka_unit_test(neighbours_must_curve_their_face_alike),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

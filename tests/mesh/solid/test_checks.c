/* Faults that a 3D file can have, and oddities that are none. */
#include "mesh/solid/support.h"

#include "mesh/assembly/cells.h"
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

/* The unit cube's corners, and points above, on and in it. */
#define CELLS(text)                                                                                \
  FORMAT NODES("16\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0 0 1\n6 1 0 1\n7 1 1 1\n8 0 1 1\n"      \
               "9 .5 .5 2\n10 .5 .5 1\n11 .4 .4 1.5\n12 .5 .5 0\n"                                 \
               "13 0 0 1\n14 1 0 1\n15 0 1 1\n16 .2 .2 .2") ELEMENTS(text)
#define BRICK "\n1 5 0 1 2 3 4 5 6 7 8"

TEST(faults_between_other_shapes_are_found_at_any_scale) {
  static const char *const FAULTS[][2] = {
      {CELLS("2" BRICK "\n2 4 0 5 6 8 9"),
       "a triangle of element 2 lies against a quadrilateral of element 1 at ("},
      {CELLS("3" BRICK "\n2 4 0 5 6 8 9\n3 4 0 6 7 8 9"), "against a quadrilateral of element 1"},
      {CELLS("4\n1 4 0 5 6 7 12\n2 4 0 5 7 8 12\n3 4 0 5 6 8 9\n4 4 0 6 7 8 9"), "hanging face"},
      {CELLS("3\n1 6 0 1 2 4 5 6 8\n2 4 0 5 6 10 9\n3 4 0 5 10 8 9"), "hanging node"},
      {CELLS("2\n1 6 0 1 2 4 5 6 8\n2 4 0 13 14 15 9"), "duplicate nodes"},
      {CELLS("3\n1 6 0 1 2 4 5 6 8\n2 4 0 5 6 8 9\n3 4 0 5 6 8 11"), "1, 2 and 3 share one side"},
      {CELLS("2\n1 6 0 1 2 4 5 6 8\n2 4 0 5 6 8 16"), "element 2 is folded"},
      {CELLS("2" BRICK "\n2 7 0 5 6 7 8 16"), "element 2 is folded"},
      {CELLS("2\n1 4 0 1 2 4 5\n2 4 0 16 3 6 9"), "overlap"},
      {CELLS("1\n1 7 0 1 2 4 3 9"), "element 1 is folded"},
      {CELLS("1\n1 6 0 1 2 4 5 8 6"), "element 1 is folded"},
      {CELLS("1\n1 4 0 1 2 3 4"), "element 1 is degenerate"},
      {CELLS("1\n1 7 0 1 2 3 4 12"), "element 1 is degenerate"},
      {CELLS("1\n1 6 0 1 2 4 5 6 4"), "element 1 is degenerate"},
      {CELLS("1\n1 71 0 1"), "order is above 5"},
      {CELLS("1\n1 95 0 1"), "order is above 5"}};
  for (size_t n = 0; n < 3 * sizeof FAULTS / sizeof *FAULTS; n++) {
    StrakeError error;
    Mesh *mesh;
    const char *file = FAULTS[n / 3][0];
    assert_int_equal(gmsh_dimension(file, strlen(file)), 3);
    assert_fails(parse(file, (double[]){1, 1e-9, 1e9}[n % 3], &mesh, &error), STRAKE_BAD_INPUT,
                 FAULTS[n / 3][1]);
  }
}

TEST(other_shapes_are_turned_right_handed) {
  static const char *const FILES[] = {
      CELLS("3\n1 6 0 1 2 4 5 6 8\n2 4 0 5 6 8 9\n3 7 0 2 4 8 6 3"),
      CELLS("3\n1 6 0 1 4 2 5 8 6\n2 4 0 5 6 8 9\n3 7 0 2 6 8 4 3"),
      CELLS("3\n1 6 0 5 6 8 1 2 4\n2 4 0 6 5 8 9\n3 7 0 2 4 8 6 3")};
  for (size_t n = 0; n < sizeof FILES / sizeof *FILES; n++) {
    StrakeError error;
    Mesh *mesh;
    assert_ok(parse(FILES[n], 1, &mesh, &error));
    assert_near(mesh_volume(mesh), 1.0 / 2 + 1.0 / 6 + 1.0 / 3, 1e-15);
    assert_int_equal(open_faces(mesh), 10);
    assert_sound(mesh, 1e-14);
    mesh_destroy(mesh);
  }
}

TEST(periodic_sides_must_have_the_same_faces) {
  static const char *const FILES[] = {
      /* The bottom is a square, and the top two triangles; then both have two, crosswise. */
      CELLS("7\n1 7 0 1 2 3 4 16\n2 7 0 1 2 6 5 16\n3 7 0 2 3 7 6 16\n4 7 0 3 4 8 7 16\n"
            "5 7 0 4 1 5 8 16\n6 4 0 5 6 7 16\n7 4 0 5 7 8 16"),
      CELLS("8\n1 4 0 1 2 4 16\n2 7 0 1 2 6 5 16\n3 7 0 2 3 7 6 16\n4 7 0 3 4 8 7 16\n"
            "5 7 0 4 1 5 8 16\n6 4 0 5 6 7 16\n7 4 0 5 7 8 16\n8 4 0 2 3 4 16")};
  for (size_t n = 0; n < sizeof FILES / sizeof *FILES; n++) {
    StrakeError error;
    Mesh *mesh;
    assert_ok(parse(FILES[n], 1, &mesh, &error));
    assert_ok(mesh_join_axis(mesh, 0, &error));
    assert_fails(mesh_join_axis(mesh, 2, &error), STRAKE_BAD_INPUT, ", 0), on element ");
    mesh_destroy(mesh);
  }
}

typedef struct {
  double least;
  int steps;
} Pleat;

/* z is a cubic in w whose slope, (3 w - 1.4)^2 + least, is positive at all nodes. */
static Coordinates place_in_pleat(const void *context, const int index[DIM]) {
  const Pleat *pleat = context;
  const double w = (double)index[2] / pleat->steps;
  return (Coordinates){index[0], index[1], pow(3 * w - 1.4, 3) / 9 + pleat->least * w};
}

TEST(a_fold_between_the_nodes_is_found) {
  static const CellShapes FILLINGS[] = {CELLS_HEXAHEDRON, CELLS_PRISM, CELLS_TETRAHEDRON,
                                        CELLS_PYRAMID};
  for (size_t n = 0; n < sizeof FILLINGS / sizeof *FILLINGS; n++) {
    Pleat pleat = {1e-3, grid_steps(FILLINGS[n], 3)};
    const Grid grid = {.cells = {1, 1, 1},
                       .order = 3,
                       .shapes = FILLINGS[n],
                       .place = place_in_pleat,
                       .context = &pleat};
    StrakeError error;
    Mesh *mesh;
    assert_ok(grid_make_mesh(&grid, &mesh, &error));
    mesh_destroy(mesh);
    pleat.least = -1e-3;
    assert_fails(grid_make_mesh(&grid, &mesh, &error), STRAKE_BAD_INPUT, "element 1 is folded");
  }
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

/* The bend is a parabola over the first two cells along x, and the noise too small to keep. */
static Coordinates place_in_bent_start(const void *context, const int index[DIM]) {
  (void)context;
  uint64_t seed = 1000003ULL * (uint64_t)(index[0] + 33 * index[1] + 1089 * index[2]);
  const double u = index[0] / 8.0, bend = 0.05 * pow(fmax(0, 2 - u), 2);
  return (Coordinates){u, index[1] / 8.0 + bend + 2e-12 * random_signed(&seed),
                       index[2] / 8.0 + 2e-12 * random_signed(&seed)};
}

TEST(cells_of_any_shape_keep_only_the_order_that_they_need) {
  Mesh *mesh = make_mapped_of(CELLS_MIXED, (int[]){4, 2, 2}, 4, place_in_bent_start, NULL);
  for (int e = 0; e < mesh->element_count; e++) {
    double centre[DIM];
    mesh_element_centre(mesh, e, centre);
    assert_int_equal(mesh->elements[e].order, centre[0] < 2 ? 2 : 1);
  }
  assert_sound(mesh, 1e-14);
  mesh_destroy(mesh);
}

static Coordinates quadratic(Shape shape, int order, int node) {
  double at[DIM];
  lattice_point(shape, order, node, at);
  const double r = at[0], s = at[1], t = at[2];
  return (Coordinates){r + s * s - r * t, s + r * s + 2 * t * t, t - r * r + 3 * s * t};
}

TEST(edges_alone_give_any_quadratic_map) {
  for (int n = 0; n < SHAPES * (MAX_GEOMETRIC_ORDER - 1); n++) {
    const Shape shape = (Shape)(n % SHAPES);
    const int order = 2 + n / SHAPES;
    double nodes[MAX_ELEMENT_NODES][DIM] = {0};
    for (int to = 1; to < shape_vertices(shape); to++)
      for (int from = 0; from < to; from++)
        for (int i = 0; i <= order && is_edge(shape, from, to); i++) {
          const int node = node_on_edge(shape, order, from, to, i);
          vector_store(quadratic(shape, order, node), nodes[node]);
        }
    cell_fill_from_edges(shape, nodes, order);
    for (int node = 0; node < shape_modes(shape, order); node++)
      assert_near(distance(vector_load(nodes[node]), quadratic(shape, order, node)), 0, 1e-13);
  }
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
      cmocka_unit_test(faults_between_other_shapes_are_found_at_any_scale),
      cmocka_unit_test(other_shapes_are_turned_right_handed),
      cmocka_unit_test(periodic_sides_must_have_the_same_faces),
      cmocka_unit_test(a_fold_between_the_nodes_is_found),
      cmocka_unit_test(cells_keep_only_the_order_that_they_need),
      cmocka_unit_test(cells_of_any_shape_keep_only_the_order_that_they_need),
      cmocka_unit_test(edges_alone_give_any_quadratic_map),
      cmocka_unit_test(neighbours_must_curve_their_face_alike),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

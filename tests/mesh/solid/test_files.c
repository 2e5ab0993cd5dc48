/* Gmsh's own files, and other projects' when STRAKE_MESH_CORPUS has meshes-3d beside it. */
#include "mesh/solid/support.h"

#include "mesh/file_dimension.h"

/* Each node of the wedge lies near its place in a polar lattice. */
static void assert_polar_lattice(const Mesh *mesh, int e) {
  const MeshElement *cell = &mesh->elements[e];
  for (int n = 0; n < IN_CELL(cell->order + 1); n++) {
    double reference[DIM], weights[MAX_VERTICES];
    lattice_point(HEXAHEDRON, cell->order, n, reference);
    lattice_evaluate(HEXAHEDRON, 1, reference, weights, NULL);
    Coordinates polar = {0};
    for (int v = 0; v < MAX_VERTICES; v++) {
      const Coordinates at = element_corner(mesh, e, v);
      polar =
          plus(polar, times(weights[v], (Coordinates){hypot(at.x, at.y), atan2(at.y, at.x), at.z}));
    }
    const Coordinates expected = {polar.x * cos(polar.y), polar.x * sin(polar.y), polar.z};
    assert_near(distance(vector_load(mesh->nodes[cell->first_node + n]), expected), 0, 1e-6);
  }
}

TEST(every_order_and_format_gives_the_wedge) {
  static const char *const NAMES[] = {"1-40-text",   "2-22-binary", "3-41-parts", "4-22-text",
                                      "5-41-binary", "2-edges",     "3-edges"};
  static const double VOLUME_ERROR[] = {0, 0.08, 3e-4, 5e-5, 2e-7, 1e-7};
  for (size_t n = 0; n < sizeof NAMES / sizeof *NAMES; n++) {
    char path[4096];
    snprintf(path, sizeof path, SAMPLES "wedge-%s.msh", NAMES[n]);
    assert_int_equal(mesh_file_dimension(path), 3);
    StrakeError error;
    Mesh *mesh = read_mesh(path);
    const int order = NAMES[n][0] - '0';
    assert_true(mesh->geometric_order == order && mesh->element_count == 2);
    for (int e = 0; e < 2; e++) assert_polar_lattice(mesh, e);
    assert_near(group_measure(mesh, "fluid"), M_PI / 2, VOLUME_ERROR[order]);
    assert_near(group_measure(mesh, "second"), 1, 1e-10);
    assert_int_equal(group_size(mesh, "unnamed") + group_size(mesh, "ends"), 6);
    assert_ok(mesh_join_as_filed(mesh, NULL, &error));
    assert_int_equal(open_faces(mesh), 4);
    assert_near(fabs(mesh->faces[find_group(mesh, "first")->members[0]].turn), M_PI / 3, 1e-12);
    assert_sound(mesh, 1e-13);
    mesh_destroy(mesh);
  }
}

static Mesh *read_tower(const char *name) {
  char path[4096];
  snprintf(path, sizeof path, SAMPLES "tower-%s.msh", name);
  assert_int_equal(mesh_file_dimension(path), 3);
  Mesh *mesh = read_mesh(path);
  const Survey survey = mesh_survey(mesh);
  for (int s = 0; s < SHAPES; s++) assert_true(survey.shapes[s] > 0);
  assert_int_equal(mesh->geometric_order, name[0] - '0');
  assert_near(group_measure(mesh, "second"), 4, 1e-9);
  return mesh;
}

/* One node out of its order would leave its element curved, or folded. */
TEST(straight_cells_of_any_shape_and_order_become_linear) {
  for (int n = 0; n < 2; n++) {
    Mesh *mesh = read_tower(n ? "5-straight" : "4-straight");
    assert_int_equal(mesh_survey(mesh).curved, 0);
    assert_near(mesh_volume(mesh), 2 * sqrt(2), 1e-12);
    assert_sound(mesh, 1e-14);
    mesh_destroy(mesh);
  }
}

TEST(curved_cells_of_any_shape_give_the_tower) {
  static const char *const NAMES[] = {"1-text", "2-22-text", "2-edges", "3-binary", "4-edges"};
  /* Of the sector under a chord, a parabola and so on. */
  const double parabola = sqrt(2) + 2.0 / 3 * 4 * sin(M_PI / 8) * 2 * (1 - cos(M_PI / 8));
  const double area[][2] = {
      {sqrt(2), 1e-12}, {parabola, 1e-9}, {parabola, 1e-9}, {M_PI / 2, 3e-4}, {M_PI / 2, 3e-6}};
  for (size_t n = 0; n < sizeof NAMES / sizeof *NAMES; n++) {
    StrakeError error;
    Mesh *mesh = read_tower(NAMES[n]);
    assert_near(group_measure(mesh, "floor"), area[n][0], area[n][1]);
    assert_near(group_measure(mesh, "roof"), area[n][0], area[n][1]);
    assert_near(group_measure(mesh, "below"), area[n][0], area[n][1]);
    const int open = open_faces(mesh) - 2 * group_size(mesh, "first");
    if (n % 2) turn_cells_at_random(mesh, n);
    assert_ok(n < 3 ? mesh_join_as_filed(mesh, NULL, &error)
                    : join_groups(mesh, "first", "second", &error));
    assert_int_equal(open_faces(mesh), open);
    assert_sound(mesh, 1e-13);
    mesh_destroy(mesh);
  }
}

TEST(periodic_surfaces_join_though_they_are_in_no_group) {
  StrakeError error;
  Mesh *mesh;
  assert_ok(mesh_read_gmsh(SAMPLES "cube.msh", 0.01, &mesh, &error));
  assert_ok(mesh_join_as_filed(mesh, NULL, &error));
  assert_int_equal(open_faces(mesh), 0);
  assert_sound(mesh, 1e-13);
  mesh_destroy(mesh);
}

TEST(a_file_may_begin_with_a_blank_line) {
  char path[] = "/tmp/strake-blank-XXXXXX";
  FILE *from = fopen(SAMPLES "tower-3-binary.msh", "rb"), *to = fdopen(mkstemp(path), "wb");
  assert_true(from && to);
  for (int c = '\n'; c != EOF; c = fgetc(from)) fputc(c, to);
  fclose(from);
  fclose(to);
  assert_int_equal(mesh_file_dimension(path), 3);
  Mesh *mesh = read_mesh(path), *plain = read_tower("3-binary");
  remove(path);
  assert_near(mesh_volume(mesh), mesh_volume(plain), 0);
  mesh_destroy(mesh);
  mesh_destroy(plain);
}

TEST(files_without_volumes_are_2d) {
  assert_int_equal(mesh_file_dimension(SAMPLES "strip-41-binary.msh"), 2);
  assert_int_equal(mesh_file_dimension(SAMPLES "strip-22-text.msh"), 2);
  assert_int_equal(mesh_file_dimension(SAMPLES "wedge.geo"), 2);
  assert_int_equal(mesh_file_dimension(SAMPLES "absent.msh"), 2);
  StrakeError error;
  Mesh *mesh;
  assert_fails(mesh_read_gmsh(SAMPLES "strip-41-text.msh", 1, &mesh, &error), STRAKE_BAD_INPUT,
               "Physical Volume");
}

enum { FILE_NAME = 0, CELLS = 6, GROUPS, VOLUME, BOUNDARY_FACES, COLUMNS };

/* Items are "2D:number:name:count". */
static void assert_listed_groups(const Mesh *mesh, char *list) {
  int listed = 0;
  for (char *item; (item = strsep(&list, " ")); listed++) {
    const long dimension = strtol(strsep(&item, ":"), NULL, 10);
    const char *number = strsep(&item, ":"), *name = strsep(&item, ":");
    assert_that(item, "a short group in index.tsv");
    int count = 0;
    for (const MeshGroup *group = mesh->groups; group < mesh->groups + mesh->group_count; group++)
      if (group->dimension == dimension && group->number == strtol(number, NULL, 10) &&
          strcmp(group->name, *name ? name : number) == 0)
        count = group->count;
    assert_int_equal(count, strtol(item, NULL, 10));
  }
  assert_int_equal(mesh->group_count, listed + (find_group(mesh, "unnamed") != NULL));
}

/* Items are "count name...", with "; " between them. */
static void assert_listed_cells(const Mesh *mesh, char *list) {
  static const char *const NAMES[SHAPES] = {
      [HEXAHEDRON] = "hexa", [PRISM] = "prism", [PYRAMID] = "pyramid", [TETRAHEDRON] = "tetra"};
  Survey survey = mesh_survey(mesh);
  for (char *item; (item = strsep(&list, ";"));)
    for (int s = 0; s < SHAPES; s++)
      if (strstr(item, NAMES[s])) survey.shapes[s] -= (int)strtol(item, NULL, 10);
  for (int s = 0; s < SHAPES; s++) assert_int_equal(survey.shapes[s], 0);
}

static void check_listed_mesh(const char *folder, char *row) {
  char *column[COLUMNS], path[4096];
  for (int c = 0; c < COLUMNS; c++) assert_that(column[c] = strsep(&row, "\t"), "a short row");
  snprintf(path, sizeof path, "%s/%s", folder, column[FILE_NAME]);
  assert_int_equal(mesh_file_dimension(path), 3);
  StrakeError error;
  Mesh *mesh = read_mesh(path);
  assert_listed_cells(mesh, column[CELLS]);
  assert_int_equal(open_faces(mesh), strtol(column[BOUNDARY_FACES], NULL, 10));
  assert_near(mesh_volume(mesh) / strtod(column[VOLUME], NULL), 1, 1e-8);
  assert_listed_groups(mesh, column[GROUPS]);
  assert_ok(mesh_join_as_filed(mesh, NULL, &error));
  if (strstr(path, "periodic-cube")) assert_int_equal(open_faces(mesh), 0);
  if (strstr(path, "torus-sector")) assert_int_equal(open_faces(mesh), 24);
  if (strstr(path, "flatplate") || strstr(path, "pipe")) {
    assert_ok(strstr(path, "pipe") ? join_groups(mesh, "Inlet", "Outlet", &error)
                                   : join_groups(mesh, "Front", "Back", &error));
    assert_int_equal(open_faces(mesh), strstr(path, "pipe") ? 320 : 128);
  }
  for (int d = 0; d < DIM && strstr(path, "periodic-tet"); d++)
    assert_ok(mesh_join_axis(mesh, d, &error));
  if (strstr(path, "periodic-tet")) assert_int_equal(open_faces(mesh), 0);
  assert_sound(mesh, 1e-12);
  mesh_destroy(mesh);
}

TEST(the_corpus_gives_its_listed_figures) {
  check_corpus("-3d", check_listed_mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_order_and_format_gives_the_wedge),
      cmocka_unit_test(straight_cells_of_any_shape_and_order_become_linear),
      cmocka_unit_test(curved_cells_of_any_shape_give_the_tower),
      cmocka_unit_test(periodic_surfaces_join_though_they_are_in_no_group),
      cmocka_unit_test(a_file_may_begin_with_a_blank_line),
      cmocka_unit_test(files_without_volumes_are_2d),
      cmocka_unit_test(the_corpus_gives_its_listed_figures),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

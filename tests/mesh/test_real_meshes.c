/* The examples' meshes, and other projects' meshes when STRAKE_MESH_CORPUS names their folder. */
#include "mesh/support.h"

#include "mesh/description/survey.h"
#include "mesh/locate.h"

TEST(the_cylinder_has_its_layers) {
  Mesh *mesh = read_mesh(STRAKE_SOURCE_DIR "/examples/cylinder/cylinder.msh");
  assert_sound(mesh, 1e-12);
  assert_near(group_survey(mesh, find_group(mesh, "wall")).size, M_PI, 1e-5);
  assert_near(group_survey(mesh, find_group(mesh, "layers")).size, M_PI * (0.575 * 0.575 - 0.25),
              1e-5);
  assert_near(mesh_survey(mesh).thinnest.value, 0.002, 1e-5);
  mesh_destroy(mesh);
}

TEST(the_aerofoil_has_its_profile_and_is_symmetric) {
  StrakeError error;
  Mesh *mesh = read_mesh(STRAKE_SOURCE_DIR "/examples/naca0012/naca0012.msh");
  const int open = open_faces(mesh);
  assert_ok(mesh_join_as_filed(mesh, NULL, &error));
  assert_int_equal(open_faces(mesh), open);
  assert_sound(mesh, 1e-12);
  const MeshGroup *wall = find_group(mesh, "wall");
  for (int m = 0; m < wall->count; m++) {
    const Curve curve = face_side(mesh, wall->members[m], 0);
    const Coordinates at = curve_point(&curve, 0);
    const double x = at.x;
    const double y =
        0.6 * (0.2969 * sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    const Coordinates tangent = curve_tangent(&curve, 0);
    const double normal_distance = (fabs(at.y) - y) * tangent.x / norm(tangent);
    assert_near(normal_distance, 0, 1e-6);
  }
  MeshLocator *locator;
  assert_ok(mesh_locator_create(&mesh->arena, mesh, &locator, &error));
  for (int e = 0; e < mesh->element_count; e++) {
    double at[DIM];
    mesh_element_centre(mesh, e, at);
    const int mirror = mesh_locate(locator, (double[]){at[0], -at[1]}).element;
    /* Gmsh places nodes on the wall and its mirror image to a few parts in 10^7 of the chord. */
    for (int corner = 0; corner < 3; corner++) {
      const Coordinates own = element_corner(mesh, e, corner);
      double least = INFINITY;
      for (int other = 0; other < 3; other++)
        least = fmin(least,
                     distance(element_corner(mesh, mirror, other), (Coordinates){own.x, -own.y}));
      assert_near(least, 0, 1e-6);
    }
  }
  mesh_destroy(mesh);
}

enum { FILE_NAME = 0, TRIANGLES = 6, QUADRILATERALS, ORDER, GROUPS, AREA, COLUMNS };

static void assert_listed_groups(const Mesh *mesh, char *list) {
  int listed = 0, present = 0;
  for (char *item; strcmp(list ? list : "none", "none") != 0 && (item = strsep(&list, ","));) {
    char *name;
    const long number = strtol(item, &name, 10);
    for (int g = 0; g < mesh->group_count; g++)
      if (mesh->groups[g].dimension < DIM && mesh->groups[g].number == number)
        assert_string_equal(mesh->groups[g].name, *name == '=' ? name + 1 : item);
    listed++;
  }
  for (int g = 0; g < mesh->group_count; g++)
    present += mesh->groups[g].dimension < DIM && mesh->groups[g].number != 0;
  assert_int_equal(present, listed);
}

static void check_listed_mesh(const char *folder, char *row) {
  char *column[COLUMNS], path[4096];
  for (int c = 0; c < COLUMNS; c++) {
    column[c] = strsep(&row, "\t");
    assert_that(column[c], "a short row in index.tsv");
  }
  snprintf(path, sizeof path, "%s/%s", folder, column[FILE_NAME]);
  Mesh *mesh = read_mesh(path);
  const Survey survey = mesh_survey(mesh);
  assert_int_equal(survey.shapes[TRIANGLE], strtol(column[TRIANGLES], NULL, 10));
  assert_int_equal(survey.shapes[QUADRILATERAL], strtol(column[QUADRILATERALS], NULL, 10));
  assert_int_equal(mesh->geometric_order, strtol(column[ORDER], NULL, 10));
  assert_near(survey.volume / strtod(column[AREA], NULL), 1, 1e-8);
  assert_listed_groups(mesh, column[GROUPS]);
  StrakeError error;
  assert_ok(mesh_join_as_filed(mesh, NULL, &error));
  assert_int_equal(open_faces(mesh) < survey.boundary_faces, survey.periodic_links > 0);
  assert_ok(join_groups(mesh, "periodic_0_l", "periodic_0_r", &error));
  assert_ok(join_groups(mesh, "periodic_1_l", "periodic_1_r", &error));
  assert_ok(join_groups(mesh, "PERIODIC", NULL, &error));
  for (int g = 0; g < mesh->group_count; g++)
    if (strcasestr(mesh->groups[g].name, "periodic"))
      assert_int_equal(group_survey(mesh, &mesh->groups[g]).interior, mesh->groups[g].count);
  assert_sound(mesh, 1e-12);
  mesh_destroy(mesh);
}

TEST(the_corpus_gives_its_listed_figures) {
  check_corpus("", check_listed_mesh);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_cylinder_has_its_layers),
      cmocka_unit_test(the_aerofoil_has_its_profile_and_is_symmetric),
      cmocka_unit_test(the_corpus_gives_its_listed_figures),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

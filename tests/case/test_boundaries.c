#include "cases.h"

#include <glob.h>

#define VISCOUS "[gas]\nviscosity = 1\n"
#define AT_REST "[initial]\nrho = 2\np = 3\n"
#define FOLDER STRAKE_SOURCE_DIR "/tests/case/"
/* Two squares side by side. Its groups: "No Slip" twice (1 below, 2 above), "lid" (3, above the
 * first square), "cut" (4, between them) and "period_l" (5); the right edge is in none.
 * $Periodic joins left and right. */
#define GROUPS "[mesh]\nfile = \"" FOLDER "two cells.msh\" # two cells\n" END STREAM VISCOUS

TEST(values_default_by_type) {
  Setup *setup = build(BOX END STREAM VISCOUS
                       "[exact]\nrho = 2 + t\n"
                       "[boundary left]\ntype = inflow\nv = y\n[boundary right]\ntype = dirichlet\n"
                       "[boundary top]\ntype = isothermal-wall\ntemperature = 1 + x\nv = 4\n"
                       "[boundary bottom]\ntype = outflow\np = 5\n");
  const Boundary *sides = setup->problem.boundaries;
  assert_int_equal(open_faces(setup), 14);
  assert_true(sides[0].type == INFLOW && sides[1].type == DIRICHLET);
  assert_true(sides[2].type == ISOTHERMAL_WALL && sides[3].type == OUTFLOW);
  assert_true(!sides[0].values.unsteady && sides[1].values.unsteady && !sides[2].values.unsteady);
  assert_near(value_at(sides[0].values, FLOW_DENSITY, 0, 0.5, 1), 1, 0);
  assert_near(value_at(sides[0].values, FLOW_VELOCITY + 1, 0, 0.5, 1), 0.5, 0);
  assert_near(value_at(sides[1].values, FLOW_DENSITY, 1, 0.5, 1), 3, 0);
  assert_near(value_at(sides[2].values, FLOW_VELOCITY, 0.5, 1, 0), 0, 0);
  assert_near(value_at(sides[2].values, WALL_TEMPERATURE, 0.5, 1, 0), 1.5, 0);
  assert_near(value_at(sides[3].values, FLOW_PRESSURE, 0.5, 0, 0), 5, 0);
  setup_destroy(setup);
}

TEST(unused_values_are_harmless_without_a_free_stream) {
  Setup *setup =
      build(BOX END AT_REST VISCOUS "[boundary left]\ntype = inflow\nrho = 1\nu = 1\n"
                                    "[boundary right]\ntype = outflow\np = 3\n"
                                    "[boundary top]\ntype = adiabatic-wall\n" SLIP("bottom"));
  const Boundary *sides = setup->problem.boundaries;
  assert_near(value_at(sides[0].values, FLOW_PRESSURE, 0, 0, 0), 3, 0);
  for (int b = 0; b < 3; b++)
    for (int i = 0; i < BOUNDARY_VALUES; i++)
      assert_true(isfinite(value_at(sides[b].values, i, 0, 0, 0)));
  assert_null(sides[3].values.evaluate);
  setup_destroy(setup);
}

TEST(bad_conditions_are_refused) {
#define TOP CHANNEL SLIP("bottom") "[boundary top]\n"
  assert_refused(CHANNEL SLIP("bottom"), 1, "'top' has no condition");
  assert_refused(CHANNEL SLIP("botom"), 9, "did you mean 'bottom'? The choices are: left");
  assert_refused(TOP, 11, "type is missing");
  assert_refused(TOP "type = wall\n", 12, "did you mean 'adiabatic-wall'");
  assert_refused(TOP "type = adiabatic-wall\n", 12, "use slip-wall");
  assert_refused(TOP "type = outflow\nrho = 1\n", 13, "outflow does not use");
  assert_refused(TOP "type = farfield\np = x - 0.5\n", 13, ", 1), but must be positive");
  assert_refused(TOP "type = isothermal-wall\n" VISCOUS, 11, "temperature is missing");
  assert_refused(TOP "type = isothermal-wall\ntemperature = 0\n" VISCOUS, 13, "positive");
  assert_refused(TOP "type = periodic\npartner = bottom\n", 11, "different condition");
  assert_refused(TOP "type = periodic\npartner = floor\n", 13, "no boundary group 'floor'");
  assert_refused(TOP "type = periodic\n", 12, "partner = NAME");
  assert_refused(TORUS SLIP("top"), 10, "joins all the faces");
  assert_refused(BOX END STREAM "[mesh]\nperiodic = r\n", 9, "not an axis");
  assert_refused(BOX END AT_REST "[boundary top]\ntype = farfield\n" SLIP("left") SLIP("right")
                     SLIP("bottom"),
                 9, "rho is missing");
}

static void assert_open_faces(const char *text, int faces, int boundaries) {
  Setup *setup = build(text);
  assert_int_equal(open_faces(setup), faces);
  assert_int_equal(setup->problem.boundary_count, boundaries);
  setup_destroy(setup);
}

#define JOIN(name) "[boundary " name "]\ntype = periodic\n"

TEST(periodic_faces_join_in_every_way) {
  assert_open_faces(CHANNEL SLIP("top") SLIP("bottom"), 8, 2);
  assert_open_faces(CHANNEL JOIN("top") "partner = bottom\n", 0, 0);
  assert_open_faces(CHANNEL JOIN("top") "partner = bottom\n" JOIN("bottom") "partner = top\n", 0,
                    0);
  assert_open_faces(CHANNEL JOIN("top") JOIN("bottom"), 0, 0);
  assert_open_faces(BOX END STREAM JOIN("left") JOIN("top") JOIN("right") JOIN("bottom"), 0, 0);
  assert_open_faces(TORUS JOIN("left") "partner = right\n" JOIN("top"), 0, 0);
  assert_refused(BOX END STREAM JOIN("left") "partner = top\n", 10, "do not match");
}

TEST(groups_match_by_name_or_number) {
  assert_open_faces(GROUPS SLIP("no slip"), 4, 1);
  assert_open_faces(GROUPS SLIP("1") "[boundary 2]\ntype = farfield\n", 4, 2);
  assert_open_faces(GROUPS SLIP("No Slip") SLIP("lid"), 4, 1);
  assert_open_faces(GROUPS SLIP("lid") SLIP("No Slip"), 4, 2);
  assert_open_faces(GROUPS SLIP("No Slip") SLIP("period_l") SLIP("unnamed"), 6, 3);
  assert_refused(GROUPS SLIP("No Slip") SLIP("period_l"), 1, "'unnamed' has no condition");
  assert_refused(GROUPS SLIP("1") SLIP("lid"), 1, "'No Slip' has no condition, as at (1.5, 1)");
  assert_refused(GROUPS SLIP("cut"), 9, "interior lines");
  assert_refused(GROUPS SLIP("2") "[boundary lid]\ntype = farfield\n", 11, "different condition");
}

TEST(paths_are_relative_to_the_case) {
  static const char text[] =
      "[mesh]\nfile = '..\\case\\two cells.msh'\n" END STREAM SLIP("no slip");
  StrakeError error;
  Case *description;
  Setup *setup;
  assert_ok(case_read_text(text, strlen(text), FOLDER "a.ini", &description, &error));
  assert_ok(setup_create(description, &setup, &error));
  assert_string_equal(setup->mesh_path, FOLDER "../case/two cells.msh");
  case_destroy(description);
  setup_destroy(setup);
  assert_fails(case_read_file(FOLDER "none.ini", &description, &error), STRAKE_BAD_INPUT,
               "none.ini");
  assert_fails(case_read_file(FOLDER, &description, &error), STRAKE_BAD_INPUT, "directory");
}

static Setup *build_starter(const char *mesh) {
  StrakeError error;
  char *text;
  assert_ok(case_starter_text(mesh, &text, &error));
  Setup *setup = build(text);
  free(text);
  return setup;
}

TEST(the_starter_case_builds_as_printed) {
  Setup *setup = build_starter(FOLDER "two cells.msh");
  assert_int_equal(open_faces(setup), 4);
  assert_int_equal(setup->problem.boundary_count, 1);
  assert_int_equal(setup->problem.boundaries[0].type, ADIABATIC_WALL);
  setup_destroy(setup);
}

TEST(the_starter_case_suits_real_meshes) {
  const char *folder = getenv("STRAKE_MESH_CORPUS");
  if (!folder) skip();
  char pattern[4096];
  glob_t found;
  snprintf(pattern, sizeof pattern, "%s/*.msh", folder);
  assert_int_equal(glob(pattern, 0, NULL, &found), 0);
  for (size_t i = 0; i < found.gl_pathc; i++) {
    const char *name = strrchr(found.gl_pathv[i], '/');
    Setup *setup = build_starter(found.gl_pathv[i]);
    const bool closed =
        strstr(name, "euler_vortex") || strstr(name, "samename") || strstr(name, "periodic_bin");
    assert_that((open_faces(setup) == 0) == closed, "%s has %d open faces", name,
                open_faces(setup));
    if (strstr(name, "couette")) assert_int_equal(setup->problem.boundary_count, 2);
    for (int face = 0; closed && face < setup->mesh->face_count; face++)
      assert_near(setup->mesh->faces[face].turn, 0, 0);
    setup_destroy(setup);
  }
  globfree(&found);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(values_default_by_type),
      cmocka_unit_test(unused_values_are_harmless_without_a_free_stream),
      cmocka_unit_test(bad_conditions_are_refused),
      cmocka_unit_test(periodic_faces_join_in_every_way),
      cmocka_unit_test(groups_match_by_name_or_number),
      cmocka_unit_test(paths_are_relative_to_the_case),
      cmocka_unit_test(the_starter_case_builds_as_printed),
      cmocka_unit_test(the_starter_case_suits_real_meshes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

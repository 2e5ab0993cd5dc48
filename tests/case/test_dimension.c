/* What a 2D case makes of the names that 3D and integrals bring. */
#include "case/cases.h"

TEST(keys_of_3d_are_refused_with_the_reason) {
  static const char *const sets[] = {"initial.w=1",         "exact.w=0",
                                     "source.momentum_z=1", "freestream.sideslip=5",
                                     "freestream.area=2",   "mesh.periodic=x, y, z",
                                     "initial.u=sin(z)"};
  for (size_t i = 0; i < sizeof sets / sizeof *sets; i++)
    assert_refused_with(TORUS, SETS(sets[i]), "(as set)", "this mesh is 2D");
  assert_refused(CHANNEL SLIP("top") "[boundary bottom]\ntype = farfield\nw = 1\n", 13, "is 2D");
  assert_refused(TORUS "[probe a]\nat = 0.5, 0.5, 0.5\n", 10, "since the mesh is 2D");
  assert_refused_with(TORUS, SETS("mesh.cells=2, 2, 2"), "cells", "`z` or `extrude`");
  assert_refused_with(TORUS, SETS("mesh.shape=hex"), "shape", "this mesh is 2D");
  assert_refused_with(TORUS, SETS("mesh.extrude_cells=2"), "extrude_cells", "extrude = Z0, Z1");
}

TEST(constants_win_over_the_newer_names) {
  Setup *setup = build(TORUS "[constants]\nz = 2\nw = 3\nrho = 5\np = rho*w\nmach = 7\nnx = 11\n"
                             "[initial]\nrho = rho\np = p\nu = z*w*mach*nx\n");
  assert_near(value_at(setup->problem.initial, FLOW_DENSITY, 0, 0, 0), 5, 0);
  assert_near(value_at(setup->problem.initial, FLOW_PRESSURE, 0, 0, 0), 15, 0);
  assert_near(value_at(setup->problem.initial, FLOW_VELOCITY, 0, 0, 0), 462, 0);
  assert_string_equal(notes_lines(&setup->notes), "");
  setup_destroy(setup);
}

TEST(the_flow_serves_in_integrals_and_sources_only) {
  assert_refused(TORUS "[initial]\np = rho^1.4\n", 10,
                 "only an [integral] or [source] may use the flow");
  assert_refused(TORUS "[constants]\nq = u^2\n[sponge]\nstrength = q\n", 12, "unknown name 'u'");
  assert_refused(TORUS "[space]\norder = p\n", 10, "unknown name 'p'");
  assert_refused(TORUS "[integral a]\nof = p*nx\n", 10, "over a boundary may use the normal");
}

TEST(an_integral_knows_its_faces_and_variables) {
  Setup *setup =
      build(CHANNEL SLIP("top") SLIP("bottom") "[constants]\nw = 2\n"
                                               "[integral spin]\nof = vorticity*w\n"
                                               "[integral load]\nof = p*ny\nboundary = TOP\n");
  const CaseIntegral *integrals = setup->output.integrals;
  assert_int_equal(setup->output.integral_count, 2);
  assert_null(integrals[0].faces);
  assert_int_equal(integrals[0].of.uses, USES_VORTICITY);
  assert_non_null(strstr(notes_lines(&setup->notes), "[integral spin], w is the name from"));
  assert_int_equal(integrals[1].face_count, 4);
  for (int i = 0; i < 4; i++)
    assert_int_equal(setup->problem.face_boundary[integrals[1].faces[i]], 0);
  setup_destroy(setup);
}

TEST(mistakes_in_an_integral_are_named) {
  assert_refused(TORUS "[integral a]\nboundary = top\n", 9, "the key of is missing");
  assert_refused(TORUS "[integral a]\nof = vorticty\n", 10, "did you mean 'vorticity'");
  assert_refused(TORUS "[integral a]\nof = 1\nboundary = tpo\n", 11, "did you mean 'top'");
  assert_refused(TORUS "[integral a]\nof = 1\nboundary = top\n", 11, "periodic faces");
  assert_refused(TORUS "[integral time]\nof = 1\n", 9, "choose another name");
}

TEST(krylov_is_for_steady_runs_with_dg_ip) {
  Setup *setup = build_with(TORUS, SETS("time.steady=true", "linear.solver=krylov"));
  assert_int_equal(setup->settings.linear_method, LINEAR_KRYLOV);
  assert_int_equal(setup->settings.space.formulation, DG_IP);
  setup_destroy(setup);
  setup = build_with(TORUS, SETS("time.steady=true"));
  assert_int_equal(setup->settings.linear_method, LINEAR_DEFAULT);
  assert_int_equal(setup->settings.space.formulation, HDG_IP);
  setup_destroy(setup);
#define KRYLOV TORUS "[linear]\nsolver = krylov\n"
  assert_refused(KRYLOV, 10, "for steady runs");
  assert_refused(KRYLOV "[time]\nsteady = true\n[space]\nimplicit = hdg-mx\n", 10, "dg-ip only");
  assert_refused(KRYLOV "options = -ksp_view\n[time]\nsteady = true\n", 11, "for PETSc");
}

static int dimension_of(const char *text) {
  StrakeError error;
  Case *description;
  int dimension = 0;
  assert_ok(case_read_text(text, strlen(text), NULL, &description, &error));
  assert_ok(case_dimension(description, &dimension, &error));
  case_destroy(description);
  return dimension;
}

TEST(the_mesh_picks_the_dimension) {
  assert_int_equal(dimension_of(TORUS "[constants]\nz = 1\n"), 2);
  assert_int_equal(dimension_of(BOX "z = 0, 1\n"), 3);
  assert_int_equal(dimension_of(BOX "extrude = 0, 1\n"), 3);
  assert_int_equal(dimension_of("[mesh]\ngenerator = annulus\n"), 2);
  assert_int_equal(dimension_of("[mesh]\ngenerator = Sphere\n"), 3);
  assert_int_equal(dimension_of("[mesh]\nfile = " STRAKE_SOURCE_DIR "/tests/cases/step.msh\n"), 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(keys_of_3d_are_refused_with_the_reason),
      cmocka_unit_test(constants_win_over_the_newer_names),
      cmocka_unit_test(the_flow_serves_in_integrals_and_sources_only),
      cmocka_unit_test(an_integral_knows_its_faces_and_variables),
      cmocka_unit_test(mistakes_in_an_integral_are_named),
      cmocka_unit_test(krylov_is_for_steady_runs_with_dg_ip),
      cmocka_unit_test(the_mesh_picks_the_dimension),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

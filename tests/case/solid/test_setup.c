#include "case/cases.h"
#include "mesh/geometry.h"

/* Four lines; with the rest of TORUS_3D, nine. */
#define BRICK "[mesh]\ngenerator = box\ncells = 2, 3, 4\nz = -1, 1\n"
#define TORUS_3D BRICK "periodic = x, y, z\n" END STREAM
#define SLAB BRICK "periodic = x, y\n" END STREAM
#define BALL                                                                                       \
  "[mesh]\ngenerator = sphere\nradii = 1, 2\ncells = 3, 2\nlayers = 1\n" END STREAM SLIP(          \
      "wall") "[boundary outer]\ntype = farfield\n"

static const double HERE[DIM] = {0.1, 0.2, 0.3};

TEST(a_box_has_three_axes) {
  Setup *setup = build_with(SLAB SLIP("back") SLIP("front"), SETS("mesh.scale=2"));
  assert_int_equal(setup->mesh->element_count, 24);
  assert_int_equal(open_faces(setup), 12);
  assert_near(mesh_volume(setup->mesh), 16, 1e-12);
  setup_destroy(setup);
  setup = build_with(TORUS_3D, SETS("mesh.cells=", "mesh.x=0, 1", "mesh.y=0, 1", "mesh.z=0, 1, 3"));
  assert_int_equal(setup->mesh->element_count, 2);
  assert_int_equal(open_faces(setup), 0);
  setup_destroy(setup);
}

TEST(a_sphere_is_a_shell) {
  Setup *setup = build_with(BALL, SETS("split.group=layers"));
  assert_int_equal(setup->mesh->element_count, 3 * 6 * 4);
  assert_int_equal(implicit_elements(setup), 6 * 4);
  assert_near(mesh_volume(setup->mesh) / (4 * M_PI / 3 * 7), 1, 1e-3);
  setup_destroy(setup);
}

TEST(the_stream_follows_angle_and_sideslip) {
  Setup *setup = build(TORUS_3D "angle = 60\nsideslip = 30\nreynolds = 8\nlength = 2\n");
  const double *velocity = setup->problem.freestream + FLOW_VELOCITY;
  assert_near(velocity[0], sqrt(3) / 4, 1e-15);
  assert_near(velocity[1], 0.75, 1e-15);
  assert_near(velocity[2], 0.5, 1e-15);
  assert_near(setup->problem.gas.viscosity, 0.25, 1e-15);
  assert_near(setup->problem.area, 4, 0);
  setup_destroy(setup);
  setup = build(TORUS_3D "area = pi/4\n");
  assert_near(setup->problem.area, M_PI / 4, 0);
  setup_destroy(setup);
}

TEST(every_value_has_its_third_component) {
  Setup *setup =
      build(SLAB "reynolds = 10\n[initial]\nw = z\np = 2 + z\n"
                 "[source]\nmomentum_z = 2*z\nenergy = 5\n"
                 "[boundary back]\ntype = isothermal-wall\nu = 1\nv = 2\nw = 3\ntemperature = 4\n"
                 "[boundary front]\ntype = inflow\nw = -1\n"
                 "[split]\nwhere = z > 0.5\n[output]\nmoment_centre = 1, 2, 3\n"
                 "[probe a]\nat = 0.5, 0.5, -0.25\n");
  const Problem *problem = &setup->problem;
  assert_near(value_in_space(problem->initial, FLOW_VELOCITY + 2, HERE), 0.3, 0);
  assert_near(value_in_space(problem->initial, FLOW_PRESSURE, HERE), 2.3, 0);
  assert_near(value_in_space(problem->source, MOMENTUM + 2, HERE), 0.6, 0);
  assert_near(value_in_space(problem->source, ENERGY, HERE), 5, 0);
  assert_near(value_in_space(problem->boundaries[0].values, FLOW_VELOCITY + 2, HERE), 3, 0);
  assert_near(value_in_space(problem->boundaries[0].values, WALL_TEMPERATURE, HERE), 4, 0);
  assert_near(value_in_space(problem->boundaries[1].values, FLOW_VELOCITY + 2, HERE), -1, 0);
  assert_int_equal(implicit_elements(setup), 6);
  assert_near(setup->output.moment_centre[2], 3, 0);
  assert_near(setup->output.probes[0].position[2], -0.25, 0);
  setup_destroy(setup);
}

TEST(a_constant_named_z_wins_with_a_note) {
  Setup *setup = build(TORUS_3D "[constants]\nz = 7\n[initial]\nw = z\n");
  assert_near(value_in_space(setup->problem.initial, FLOW_VELOCITY + 2, HERE), 7, 0);
  assert_non_null(strstr(notes_lines(&setup->notes), "not the coordinate"));
  setup_destroy(setup);
}

TEST(built_in_solutions_fill_the_third_axis) {
  Setup *setup = build(TORUS_3D "[exact]\nsolution = manufactured-wave\n");
  assert_near(value_in_space(setup->problem.exact, FLOW_DENSITY, HERE), 4 + sin(1.2 * M_PI), 1e-14);
  assert_near(value_in_space(setup->problem.exact, FLOW_VELOCITY + 2, HERE), 1, 0);
  setup_destroy(setup);
  setup = build(TORUS_3D "sideslip = 30\n[exact]\nsolution = isentropic-vortex\n");
  assert_near(value_in_space(setup->problem.exact, FLOW_VELOCITY + 2, HERE), 0, 0);
  setup_destroy(setup);
  assert_refused_with(TORUS_3D "[exact]\nsolution = manufactured-wave\n", SETS("mesh.z=0, 0.3"),
                      "a.ini:11", "which the mesh joins");
}

static SolverSettings settings_with(const char *const *overrides) {
  Setup *setup = build_with(TORUS_3D, overrides);
  const SolverSettings settings = setup->settings;
  setup_destroy(setup);
  return settings;
}

TEST(the_method_defaults_to_lines_and_krylov) {
  assert_true(settings_with(SETS("time.step=0.01", "split.implicit=all")).may_use_lines);
  assert_false(settings_with(SETS("time.step=0.01", "space.implicit=hdg-ip")).may_use_lines);
  SolverSettings steady = settings_with(SETS("time.steady=true", "space.implicit=auto"));
  assert_int_equal(steady.linear_method, LINEAR_KRYLOV);
  assert_int_equal(steady.space.formulation, DG_IP);
  static const char *const with_matrix[] = {"space.implicit=hdg-ip", "linear.solver=direct",
                                            "linear.options=-ksp_type gmres"};
  for (int i = 0; i < 3; i++) {
    steady = settings_with(SETS("time.steady=true", with_matrix[i]));
    assert_int_not_equal(steady.linear_method, LINEAR_KRYLOV);
    assert_int_equal(steady.space.formulation, HDG_IP);
  }
}

TEST(mistakes_are_named_in_three_dimensions) {
  assert_refused(TORUS_3D "[probe a]\nat = 0.5, 0.5\n", 11, "add the one along z");
  assert_refused(TORUS_3D "[probe a]\nat = 0.5, 0.5, 2\n", 11, "(0.5, 0.5, 2) lies outside");
  assert_refused(TORUS_3D "[initial]\nrho = z\n", 11, "must be positive");
  assert_refused(SLAB SLIP("back"), 1, "'front' has no condition");
  assert_refused_with(TORUS_3D, SETS("mesh.cells=2, 2"), "cells", "since the mesh is 3D");
  assert_refused_with(TORUS_3D, SETS("mesh.cells=1000, 1000, 1000"), "cells", "the limit is");
  assert_refused_with(BALL, SETS("mesh.shape=tet"), "shape", "hexahedra only");
  assert_refused_with(TORUS_3D, SETS("mesh.shape=quad"), "shape", "is a 2D cell");
  assert_refused_with(TORUS_3D, SETS("mesh.extrude=0, 1"), "extrude", "3D already");
  assert_refused_with(TORUS_3D, SETS("freestream.sideslip=120"), "sideslip", "-90 to 90");
  assert_refused_with(BALL, SETS("mesh.z=0, 1"), "z", "does not use");
  assert_refused_with(BALL, SETS("mesh.cells=3, 2, 2"), "cells", "takes 2 numbers");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_box_has_three_axes),
      cmocka_unit_test(a_sphere_is_a_shell),
      cmocka_unit_test(the_stream_follows_angle_and_sideslip),
      cmocka_unit_test(every_value_has_its_third_component),
      cmocka_unit_test(a_constant_named_z_wins_with_a_note),
      cmocka_unit_test(built_in_solutions_fill_the_third_axis),
      cmocka_unit_test(the_method_defaults_to_lines_and_krylov),
      cmocka_unit_test(mistakes_are_named_in_three_dimensions),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* 3D cases through the public API, beside 2D ones. */
#include "strake/strake.h"
#include "support/check.h"

#include <stdio.h>
#include <unistd.h>

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define SOLID "mesh.z=0, 1", "mesh.cells=1, 1, 6", "mesh.periodic=x, y, z"
#define WALLS "mesh.periodic=x, z", "boundary top.type=slip-wall", "boundary bottom.type=slip-wall"

static StrakeError error;
static const StrakeOptions READY = {.size = sizeof READY, .threads = 1, .max_dimension = 3};
static const double HERE[3] = {0.3, 0.4, 0.6};

static StrakeCase *make_case(const char *const *keys) {
  StrakeCase *description = NULL;
  assert_ok(strake_case_create(&description, &error));
  for (const char *const *key = KEYS("mesh.generator=box", "time.end=1", "split.implicit=none",
                                     "initial.rho=1", "initial.p=1");
       *key; key++)
    assert_ok(strake_case_set(description, *key, &error));
  for (; *keys; keys++) assert_ok(strake_case_set(description, *keys, &error));
  return description;
}

static StrakeSimulation *start(const char *const *keys) {
  StrakeCase *description = make_case(keys);
  StrakeSimulation *simulation = NULL;
  assert_ok(strake_create(description, &READY, &simulation, &error));
  strake_case_destroy(description);
  return simulation;
}

static void wave_along_z(void *context, const double *position, double time, double *flow) {
  (void)context;
  const double values[] = {1 + 0.2 * sin(2 * M_PI * (position[2] - time)), 0.25, 0.5, 1, 2};
  memcpy(flow, values, sizeof values);
}

TEST(a_ready_program_advances_both_dimensions_in_turn) {
  StrakeCase *description = make_case(KEYS(SOLID));
  StrakeSimulation *solid = NULL;
  int dimension = 0;
  char *plan = NULL;
  assert_ok(strake_case_set_initial(description, wave_along_z, NULL, &error));
  assert_ok(strake_case_dimension(description, &dimension, &error));
  assert_int_equal(dimension, 3);
  assert_ok(strake_plan_with(description, &READY, &plan, &error));
  free(plan);
  assert_ok(strake_create(description, &READY, &solid, &error));
  strake_case_destroy(description);
  StrakeSimulation *plane = start(KEYS("mesh.cells=6, 1", "mesh.periodic=x, y", "initial.u=1",
                                       "initial.rho=1 + 0.2*sin(2*pi*x)"));
  assert_int_equal(strake_simulation_dimension(solid), 3);
  assert_int_equal(strake_simulation_dimension(plane), 2);
  assert_int_equal(strake_dimension(), 2);
  for (int i = 1; i <= 2; i++) {
    double flow[5], exact[5], time = 0.05 * i;
    assert_ok(strake_advance(solid, time, &error));
    assert_ok(strake_advance(plane, time, &error));
    assert_ok(strake_sample(solid, HERE, flow, &error));
    wave_along_z(NULL, HERE, time, exact);
    for (int v = 0; v < 5; v++) assert_near(flow[v], exact[v], 2e-4);
    assert_ok(strake_sample(plane, HERE, flow, &error));
    assert_near(flow[0], 1 + 0.2 * sin(2 * M_PI * (HERE[0] - time)), 2e-4);
    assert_near(flow[4], exact[4], 2e-4); /* a 2D sample has four values */
  }
  strake_destroy(solid);
  strake_destroy(plane);
}

TEST(a_program_that_is_not_ready_gets_no_longer_arrays) {
  StrakeOptions plain = STRAKE_OPTIONS_INIT, older = READY;
  older.size = offsetof(StrakeOptions, max_dimension);
  const StrakeOptions *const kinds[] = {NULL, &plain, &older};
  for (int k = 0; k < 3; k++) {
    StrakeCase *description = make_case(KEYS(SOLID, WALLS, "space.order=1"));
    StrakeSimulation *simulation = NULL;
    double values[4];
    char *text = NULL;
    assert_ok(strake_create(description, kinds[k], &simulation, &error));
    assert_ok(strake_advance(simulation, 0.01, &error));
    assert_fails(strake_sample(simulation, HERE, values, &error), STRAKE_BAD_INPUT,
                 "max_dimension");
    assert_fails(strake_forces(simulation, "top", values, NULL, &error), STRAKE_BAD_INPUT, "is 3D");
    strake_destroy(simulation);
    assert_ok(
        k == 0   ? strake_case_set_initial(description, wave_along_z, NULL, &error)
        : k == 1 ? strake_case_set_source(description, wave_along_z, NULL, false, &error)
                 : strake_case_set_boundary(description, "top", wave_along_z, NULL, false, &error));
    assert_fails(strake_create(description, kinds[k], &simulation, &error), STRAKE_BAD_INPUT,
                 "callbacks");
    assert_fails(strake_plan(description, &text, &error), STRAKE_BAD_INPUT, "callbacks");
    assert_fails(strake_run(description, kinds[k], "unused", NULL, false, &text, &error),
                 STRAKE_BAD_INPUT, "callbacks");
    strake_case_destroy(description);
  }
}

/* Gas at rest pushes on a wall with its pressure, which is 1 above the free stream's. */
TEST(forces_have_three_components) {
  StrakeSimulation *simulation =
      start(KEYS("mesh.z=0, 1", "mesh.x=0, 3", "mesh.cells=2, 1, 2", "mesh.periodic=x, y",
                 "boundary back.type=slip-wall", "boundary front.type=slip-wall",
                 "freestream.mach=1", "freestream.area=2", "initial.u=0", "initial.p=1 + 1/1.4"));
  double force[3], coefficients[3];
  assert_ok(strake_forces(simulation, "front", force, coefficients, &error));
  for (int d = 0; d < 3; d++) {
    assert_near(force[d], d == 2 ? 3 : 0, 1e-12);
    assert_near(coefficients[d], d == 2 ? 3 : 0, 1e-12);
  }
  strake_destroy(simulation);
}

#define PLANE                                                                                      \
  "mesh.cells=3, 2", "mesh.warp=0.04", "mesh.periodic=x, y", "initial.rho=2 + sin(2*pi*x)",        \
      "initial.u=cos(2*pi*y)", "initial.v=0.3"
#define EXTRUDED "mesh.extrude=0, 1", "mesh.extrude_cells=2", "mesh.periodic=x, y, z", "initial.w=1"

static void assert_loads(const char *path, const char *const *keys, StrakeSimulation *source,
                         double tolerance) {
  StrakeSimulation *simulation = start(keys);
  assert_ok(strake_load(simulation, path, &error));
  assert_near(strake_time(simulation), strake_time(source), 0);
  uint64_t seed = 3;
  for (int i = 0; i < 10; i++) {
    double position[3], expected[5], flow[5];
    for (int d = 0; d < 3; d++) position[d] = 0.5 + 0.5 * random_signed(&seed);
    assert_ok(strake_sample(source, position, expected, &error));
    assert_ok(strake_sample(simulation, position, flow, &error));
    if (strake_simulation_dimension(source) == 2) expected[4] = expected[3], expected[3] = 0;
    for (int v = 0; v < 5; v++) assert_near(flow[v], expected[v], tolerance);
  }
  strake_destroy(simulation);
}

static void assert_load_refused(const char *path, const char *const *keys, const char *cause) {
  StrakeSimulation *simulation = start(keys);
  double before[5], after[5];
  assert_ok(strake_sample(simulation, HERE, before, &error));
  assert_fails(strake_load(simulation, path, &error), STRAKE_BAD_INPUT, cause);
  assert_ok(strake_sample(simulation, HERE, after, &error));
  assert_memory_equal(before, after, sizeof(double[4]));
  strake_destroy(simulation);
}

TEST(a_2d_flow_starts_an_extruded_one) {
  static const char PATH[] = "dimension-plane.h5";
  StrakeSimulation *plane = start(KEYS(PLANE));
  assert_ok(strake_advance(plane, 0.01, &error));
  assert_ok(strake_save(plane, PATH, &error));
  assert_loads(PATH, KEYS(PLANE, EXTRUDED), plane, 1e-13);
  assert_loads(PATH, KEYS(PLANE, EXTRUDED, "space.order=4"), plane, 1e-11);
  assert_load_refused(PATH, KEYS(SOLID), "only if that has [mesh] extrude");
  assert_load_refused(PATH, KEYS(PLANE, EXTRUDED, "gas.gamma=1.3"), "gamma");
  strake_destroy(plane);
  plane = start(KEYS(PLANE, "mesh.x=5, 6"));
  assert_ok(strake_save(plane, PATH, &error));
  assert_load_refused(PATH, KEYS(PLANE, EXTRUDED), "do not overlap");
  strake_destroy(plane);
  unlink(PATH);
}

/* Nested cells and a higher order hold the old polynomials. */
TEST(a_3d_flow_moves_to_another_order_or_mesh) {
  static const char PATH[] = "dimension-solid.h5";
  StrakeSimulation *solid = start(KEYS(SOLID, "space.order=2", "initial.w=sin(2*pi*z)*x*y"));
  assert_ok(strake_advance(solid, 0.01, &error));
  assert_ok(strake_save(solid, PATH, &error));
  assert_loads(PATH, KEYS(SOLID, "space.order=2"), solid, 0);
  assert_loads(PATH, KEYS(SOLID, "space.order=3"), solid, 1e-12);
  assert_loads(PATH, KEYS(SOLID, "space.order=2", "mesh.cells=2, 1, 12"), solid, 1e-12);
  assert_load_refused(PATH, KEYS(PLANE), "holds a 3D flow");
  strake_destroy(solid);
  unlink(PATH);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_ready_program_advances_both_dimensions_in_turn),
      cmocka_unit_test(a_program_that_is_not_ready_gets_no_longer_arrays),
      cmocka_unit_test(forces_have_three_components),
      cmocka_unit_test(a_2d_flow_starts_an_extruded_one),
      cmocka_unit_test(a_3d_flow_moves_to_another_order_or_mesh),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

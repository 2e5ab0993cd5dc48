/* The calls that pass many points at once. They also run on several ranks. */
#include "strake/strake.h"
#include "support/check.h"

static StrakeError error;
static int rank, rank_count;

static const char *const MESHES[] = {"mesh.z=", "mesh.z=0, 1"};
static const char *const CELLS[] = {"mesh.cells=5, 4", "mesh.cells=3, 2, 2"};
static const char *const PERIODS[] = {"mesh.periodic=x", "mesh.periodic=x, z"};

static const char CHANNEL[] = "[mesh]\ngenerator = box\nshape = mixed\n"
                              "[gas]\nviscosity = 0.01\n[space]\norder = 2\n"
                              "[boundary bottom]\ntype = adiabatic-wall\n"
                              "[boundary top]\ntype = isothermal-wall\ntemperature = 1\n"
                              "[initial]\nrho = 1\np = 1\n"
                              "[split]\nimplicit = none\n[time]\nend = 1\n";

static StrakeCase *channel(int dimension, const char *const *keys) {
  StrakeCase *description = NULL;
  assert_ok(strake_case_parse(CHANNEL, strlen(CHANNEL), NULL, &description, &error));
  assert_ok(strake_case_set(description, MESHES[dimension - 2], &error));
  assert_ok(strake_case_set(description, CELLS[dimension - 2], &error));
  assert_ok(strake_case_set(description, PERIODS[dimension - 2], &error));
  for (; keys && *keys; keys++) assert_ok(strake_case_set(description, *keys, &error));
  return description;
}

static StrakeOptions options_for_3d(void) {
  StrakeOptions options = STRAKE_OPTIONS_INIT;
  options.threads = 2;
  options.max_dimension = 3;
  return options;
}

static StrakeSimulation *start(StrakeCase *description) {
  const StrakeOptions options = options_for_3d();
  StrakeSimulation *simulation = NULL;
  assert_ok(strake_create(description, &options, &simulation, &error));
  strake_case_destroy(description);
  return simulation;
}

static double random_share(uint64_t *seed) {
  return (1 + random_signed(seed)) / 2;
}

/* A function of one point, which `in_rows` makes into one of many. */
typedef struct {
  int dimension, width;
  void (*at)(int dimension, const double *position, double time, double *values);
  double fails_after; /* a time */
  int calls, calls_left;
} Function;

static Function function_of(int dimension, int extra,
                            void (*at)(int, const double *, double, double *)) {
  return (Function){dimension, dimension + extra, at, INFINITY, 0, INT32_MAX};
}

static void at_point(void *context, const double *position, double time, double *values) {
  const Function *function = context;
  function->at(function->dimension, position, time, values);
}

static bool in_rows(void *context, size_t count, const double *positions, double time,
                    double *values) {
  Function *function = context;
  function->calls++;
  if (time > function->fails_after || function->calls_left-- <= 0) return false;
  for (size_t p = 0; p < count; p++)
    at_point(context, positions + p * function->dimension, time, values + p * function->width);
  return true;
}

/* Each conserved variable is a polynomial of degree 2 at most. */
static void slope(int dimension, const double *position, double time, double *flow) {
  (void)time;
  flow[0] = 2;
  for (int d = 0; d < dimension; d++) flow[1 + d] = 0.1 * (d + 1) * position[1];
  flow[dimension + 1] = 1 + 0.3 * position[1] * position[1];
}

static void sliding(int dimension, const double *position, double time, double *values) {
  values[1] = time * (1 + 0.1 * sin(2 * M_PI * position[0]));
  values[dimension + 2] += time;
}

static void heating(int dimension, const double *position, double time, double *rates) {
  rates[dimension + 1] = position[1] * cos(time);
}

static StrakeSimulation *start_slope(Function *initial, const char *const *keys) {
  StrakeCase *description = channel(initial->dimension, keys);
  assert_ok(strake_case_set_initial_array(description, in_rows, initial, &error));
  return start(description);
}

TEST(many_samples_give_a_polynomial_back_and_mark_those_outside) {
  enum { COUNT = 2500 };
  static double positions[COUNT * 3], flows[COUNT * 5];
  static bool inside[COUNT];
  uint64_t seed = 1;
  for (int dimension = 2; dimension <= 3; dimension++) {
    Function initial = function_of(dimension, 2, slope);
    StrakeSimulation *simulation = start_slope(&initial, NULL);
    /* On a lattice, so that many lie on faces, edges and corners. */
    for (int i = 0; i < COUNT * dimension; i++)
      positions[i] = round(70 * random_share(&seed) - 5) / 60;
    assert_ok(strake_sample_many(simulation, COUNT, positions, flows, inside, &error));
    for (int p = 0; p < COUNT; p++) {
      const double *position = positions + p * dimension, *flow = flows + p * initial.width;
      bool within = true;
      for (int d = 0; d < dimension; d++) within = within && position[d] >= 0 && position[d] <= 1;
      assert_int_equal(inside[p], within);
      double exact[5];
      slope(dimension, position, 0, exact);
      for (int v = 0; v < initial.width && within; v++) assert_near(flow[v], exact[v], 1e-12);
      assert_int_equal(isnan(flow[0]) != 0, !within);
    }
    double pair[6] = {0.5, 0.5, 0.5, 0.5, 0.5, 0.5};
    pair[dimension] = 2;
    assert_fails(strake_sample_many(simulation, 2, pair, flows, NULL, &error), STRAKE_BAD_INPUT,
                 "row 1 of the points: the point (2, 0.5");
    pair[0] = NAN;
    assert_fails(strake_sample_many(simulation, 2, pair, flows, NULL, &error), STRAKE_BAD_INPUT,
                 "not finite");
    assert_ok(strake_sample_many(simulation, 0, NULL, NULL, NULL, &error));
    strake_destroy(simulation);
  }
}

TEST(curved_elements_hold_their_own_points) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    Function initial = function_of(dimension, 2, slope);
    StrakeSimulation *simulation =
        start_slope(&initial, (const char *[]){"mesh.warp=0.05", "mesh.geometric_order=3", NULL});
    enum { COUNT = 300 };
    double positions[COUNT * 3], before[COUNT][5], flows[COUNT * 5];
    uint64_t seed = 2;
    for (int i = 0; i < COUNT * dimension; i++) positions[i] = 0.1 + 0.8 * random_share(&seed);
    /* These come before any hull is made. */
    for (int p = 0; p < COUNT; p++)
      assert_ok(strake_sample(simulation, positions + p * dimension, before[p], &error));
    assert_ok(strake_sample_many(simulation, COUNT, positions, flows, NULL, &error));
    for (int i = 0; i < COUNT * initial.width; i++)
      assert_near(flows[i], before[i / initial.width][i % initial.width], 1e-13);
    strake_destroy(simulation);
  }
}

TEST(the_solution_comes_with_weights_that_integrate_it) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    Function initial = function_of(dimension, 2, slope);
    StrakeSimulation *simulation = start_slope(&initial, NULL);
    size_t count = 0;
    assert_ok(strake_solution(simulation, &count, NULL, NULL, NULL, NULL, &error));
    double *positions = calloc(9 * count + 1, sizeof *positions);
    double *flows = positions + 3 * count, *weights = flows + 5 * count, pressure = 0;
    assert_ok(strake_solution(simulation, NULL, positions, flows, weights, NULL, &error));
    for (size_t p = 0; p < count; p++) {
      double exact[5];
      slope(dimension, positions + p * dimension, 0, exact);
      for (int v = 0; v < initial.width; v++)
        assert_near(flows[p * initial.width + v], exact[v], 1e-12);
      pressure += weights[p] * exact[dimension + 1];
    }
    if (rank_count == 1) assert_near(pressure, 1 + 0.3 / 3, 1e-13);
    if (rank_count > 1) assert_true(pressure < 1);
    free(positions);
    strake_destroy(simulation);
  }
}

typedef struct {
  Function initial, wall, source;
} Functions;

static Functions functions_in(int dimension) {
  return (Functions){function_of(dimension, 2, slope), function_of(dimension, 3, sliding),
                     function_of(dimension, 2, heating)};
}

static StrakeCase *with_arrays(Functions *all, const char *const *keys) {
  StrakeCase *description = channel(all->wall.dimension, keys);
  assert_ok(strake_case_set_initial_array(description, in_rows, &all->initial, &error));
  assert_ok(strake_case_set_boundary_array(description, "top", in_rows, &all->wall, true, &error));
  assert_ok(strake_case_set_source_array(description, in_rows, &all->source, true, &error));
  return description;
}

static void assert_same_flow(StrakeSimulation *first, StrakeSimulation *second, double tolerance) {
  const double here[3] = {0.3, 0.9, 0.4};
  double flow[2][5] = {0};
  assert_ok(strake_sample(first, here, flow[0], &error));
  assert_ok(strake_sample(second, here, flow[1], &error));
  for (int v = 0; v < 5; v++) assert_near(flow[0][v], flow[1][v], tolerance);
}

TEST(fields_of_arrays_give_what_fields_of_points_do) {
  const char *const keys[] = {"source.energy=0.5*t", "split.where=y > 0.75", NULL};
  for (int dimension = 2; dimension <= 3; dimension++) {
    Functions all = functions_in(dimension);
    StrakeCase *description = channel(dimension, keys);
    assert_ok(strake_case_set_initial(description, at_point, &all.initial, &error));
    assert_ok(strake_case_set_boundary(description, "top", at_point, &all.wall, true, &error));
    assert_ok(strake_case_set_source(description, at_point, &all.source, true, &error));
    StrakeSimulation *points = start(description), *arrays = start(with_arrays(&all, keys));
    assert_ok(strake_advance(points, 0.02, &error));
    assert_ok(strake_advance(arrays, 0.02, &error));
    assert_same_flow(points, arrays, 1e-14);
    strake_destroy(points);
    strake_destroy(arrays);
  }
}

TEST(a_field_may_fail_at_any_point_of_the_set_up) {
  const StrakeOptions options = options_for_3d();
  for (int failing = 0; failing < 3; failing++) {
    StrakeStatus status = STRAKE_FAILURE;
    for (int calls = 0; status != STRAKE_OK; calls++) {
      Functions all = functions_in(2);
      Function *each[] = {&all.initial, &all.wall, &all.source};
      if (rank == rank_count - 1) each[failing]->calls_left = calls;
      StrakeCase *description = with_arrays(&all, (const char *[]){"split.implicit=", NULL});
      StrakeSimulation *simulation = NULL;
      status = strake_create(description, &options, &simulation, &error);
      if (status != STRAKE_OK) assert_fails(status, STRAKE_FAILURE, "the callback for the");
      if (rank == rank_count - 1)
        assert_int_equal(each[failing]->calls, calls + (status != STRAKE_OK));
      assert_int_equal(simulation != NULL, status == STRAKE_OK);
      strake_destroy(simulation);
      strake_case_destroy(description);
    }
  }
}

TEST(a_flow_goes_on_after_its_field_has_failed) {
  const char *const keys[] = {"time.step=0.002", NULL};
  Functions all = functions_in(2), sound = functions_in(2);
  StrakeSimulation *broken = start(with_arrays(&all, keys));
  StrakeSimulation *unbroken = start(with_arrays(&sound, keys));
  if (rank == 0) all.source.fails_after = 0.0101;
  assert_fails(strake_advance(broken, 0.02, &error), STRAKE_FAILURE,
               "the callback for the source failed at time 0.01");
  assert_near(strake_time(broken), 0.01, 1e-15);
  all.source.fails_after = INFINITY;
  assert_ok(strake_advance(broken, 0.02, &error));
  assert_ok(strake_advance(unbroken, 0.02, &error));
  assert_same_flow(broken, unbroken, 1e-13);
  strake_destroy(broken);
  strake_destroy(unbroken);
}

static bool count_steps(void *context, const StrakeEvent *event) {
  long *heard = context;
  heard[0] += event->kind == STRAKE_EVENT_STEP;
  heard[1] = event->steps;
  return true;
}

TEST(an_observer_with_a_share_of_the_time_still_hears_of_the_last_step) {
  long heard[2] = {0};
  StrakeOptions options = options_for_3d();
  options.observer = count_steps;
  options.context = heard;
  options.observer_share = 1e-12;
  StrakeCase *description = channel(2, (const char *[]){"time.step=0.001", NULL});
  StrakeSimulation *simulation = NULL;
  assert_ok(strake_create(description, &options, &simulation, &error));
  assert_near(strake_end_time(simulation), 1, 0);
  assert_ok(strake_advance(simulation, 0.1, &error));
  assert_int_equal(heard[1], 100);
  assert_in_range(heard[0], 2, 99);
  heard[0] = 0;
  assert_fails(strake_set_observer_share(simulation, NAN, &error), STRAKE_BAD_INPUT, "give 0 to 1");
  assert_ok(strake_set_observer_share(simulation, 0, &error));
  assert_ok(strake_advance(simulation, 0.11, &error));
  assert_int_equal(heard[0], 10);
  strake_destroy(simulation);
  strake_case_destroy(description);
}

TEST(arrays_in_3d_need_a_program_that_is_ready) {
  Functions all = functions_in(3);
  StrakeCase *plain = channel(3, NULL), *called = with_arrays(&all, NULL);
  StrakeSimulation *simulation = NULL;
  assert_fails(strake_create(called, NULL, &simulation, &error), STRAKE_BAD_INPUT, "max_dimension");
  assert_ok(strake_create(plain, NULL, &simulation, &error));
  double room[5] = {0};
  assert_fails(strake_sample_many(simulation, 1, room, room, NULL, &error), STRAKE_BAD_INPUT,
               "max_dimension");
  assert_fails(strake_solution(simulation, NULL, NULL, NULL, NULL, NULL, &error), STRAKE_BAD_INPUT,
               "max_dimension");
  strake_destroy(simulation);
  strake_case_destroy(plain);
  strake_case_destroy(called);
}

TEST(a_case_tells_its_keys) {
  const char text[] = "[Time]\nEnd = 2*pi ; a turn\n[boundary \"a.b\"]\ntype = farfield\n";
  StrakeCase *description = NULL;
  assert_fails(strake_case_parse("[time]\nned = 1", 14, "dir/a.ini", &description, &error),
               STRAKE_BAD_INPUT, "dir/a.ini:2");
  assert_ok(strake_case_parse(text, strlen(text), NULL, &description, &error));
  const char *value = NULL;
  assert_ok(strake_case_get(description, "time.end", &value, &error));
  assert_string_equal(value, "2*pi");
  assert_ok(strake_case_get(description, "time.step", &value, &error));
  assert_null(value);
  assert_fails(strake_case_get(description, "time.ned", &value, &error), STRAKE_BAD_INPUT, "end");
  char *names = NULL;
  assert_ok(strake_case_keys(description, &names, &error));
  assert_string_equal(names, "time.End\nboundary a.b.type\n");
  free(names);
  strake_case_destroy(description);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(many_samples_give_a_polynomial_back_and_mark_those_outside),
      cmocka_unit_test(curved_elements_hold_their_own_points),
      cmocka_unit_test(the_solution_comes_with_weights_that_integrate_it),
      cmocka_unit_test(fields_of_arrays_give_what_fields_of_points_do),
      cmocka_unit_test(a_field_may_fail_at_any_point_of_the_set_up),
      cmocka_unit_test(a_flow_goes_on_after_its_field_has_failed),
      cmocka_unit_test(an_observer_with_a_share_of_the_time_still_hears_of_the_last_step),
      cmocka_unit_test(arrays_in_3d_need_a_program_that_is_ready),
      cmocka_unit_test(a_case_tells_its_keys),
  };
  if (strake_start(&rank, &rank_count, &error) != STRAKE_OK) return 1;
  /* A rank that went on after a failed check would leave the others waiting. */
  if (rank_count > 1) setenv("CMOCKA_TEST_ABORT", "1", 1);
  const int failed = cmocka_run_group_tests(tests, NULL, NULL);
  strake_finish();
  return failed;
}

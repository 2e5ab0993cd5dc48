#include "strake/strake.h"
#include "support/check.h"

#include <stdio.h>
#include <unistd.h>

static StrakeError error;
static const double HERE[2] = {0.3, 0.4};

static StrakeCase *make_case(const char *const *keys) {
  StrakeCase *description = NULL;
  assert_ok(strake_case_create(&description, &error));
  assert_ok(strake_case_set(description, "mesh.generator=box", &error));
  assert_ok(strake_case_set(description, "time.end=1", &error));
  for (; *keys; keys++) assert_ok(strake_case_set(description, *keys, &error));
  return description;
}

/* The simulation must not need its case, so this destroys it. */
static StrakeSimulation *start(StrakeCase *description, StrakeObserver observer, void *context) {
  const StrakeOptions options = {
      .size = sizeof options, .threads = 1, .observer = observer, .context = context};
  StrakeSimulation *simulation = NULL;
  assert_ok(strake_create(description, &options, &simulation, &error));
  strake_case_destroy(description);
  return simulation;
}

static double sample(StrakeSimulation *simulation, int value) {
  double flow[4];
  assert_ok(strake_sample(simulation, HERE, flow, &error));
  return flow[value];
}

/* Euler's equations carry this along at the speed in `context`. */
static void wave(void *context, const double *position, double time, double *flow) {
  const double speed = *(const double *)context;
  flow[0] = 1 + 0.2 * sin(2 * M_PI * (position[0] - speed * time));
  flow[1] = speed;
  flow[2] = 0;
  flow[3] = 1;
}

static StrakeCase *wave_case(double *speed, const char *key) {
  StrakeCase *description =
      make_case((const char *[]){"mesh.cells=8, 2", "mesh.shape=mixed", "mesh.periodic=x, y",
                                 "split.implicit=none", key, NULL});
  assert_ok(strake_case_set_initial(description, wave, speed, &error));
  return description;
}

static void assert_wave(StrakeSimulation *simulation, double speed, double time) {
  double exact[4];
  wave(&speed, HERE, time, exact);
  assert_near(strake_time(simulation), time, 0);
  for (int v = 0; v < 4; v++) assert_near(sample(simulation, v), exact[v], 2e-4);
}

TEST(two_simulations_advance_in_turn) {
  double speeds[2] = {1, -0.5};
  StrakeSimulation *first = start(wave_case(&speeds[0], NULL), NULL, NULL);
  StrakeSimulation *second = start(wave_case(&speeds[1], "split.where=x < 0.5"), NULL, NULL);
  for (int i = 1; i <= 3; i++) { /* the last goes past [time] end */
    assert_ok(strake_advance(first, 0.4 * i, &error));
    assert_ok(strake_advance(second, 0.1 * i, &error));
    assert_wave(first, speeds[0], 0.4 * i);
    assert_wave(second, speeds[1], 0.1 * i);
  }
  strake_destroy(first);
  strake_destroy(second);
}

TEST(an_unsteady_boundary_brings_the_wave_in) {
  double speed = 1;
  StrakeCase *description = make_case((const char *[]){"mesh.cells=8, 1", "mesh.periodic=y",
                                                       "boundary left.type=farfield",
                                                       "boundary right.type=farfield", NULL});
  assert_ok(strake_case_set_initial(description, wave, &speed, &error));
  assert_ok(strake_case_set_boundary(description, "left", wave, &speed, true, &error));
  assert_ok(strake_case_set_boundary(description, "right", wave, &speed, true, &error));
  StrakeSimulation *simulation = start(description, NULL, NULL);
  assert_ok(strake_advance(simulation, 0.6, &error));
  assert_wave(simulation, speed, 0.6);
  strake_destroy(simulation);
}

static void heating(void *context, const double *position, double time, double *rates) {
  (void)context, (void)position;
  rates[3] = 2 * time;
}

TEST(a_source_heats_a_gas_at_rest) {
  StrakeCase *description = make_case((const char *[]){"mesh.cells=2, 2", "mesh.periodic=x, y",
                                                       "initial.rho=1", "initial.p=1", NULL});
  assert_ok(strake_case_set_source(description, heating, NULL, true, &error));
  StrakeSimulation *simulation = start(description, NULL, NULL);
  assert_ok(strake_advance(simulation, 0.5, &error));
  assert_near(sample(simulation, 3), 1 + 0.4 * 0.5 * 0.5, 1e-12); /* p = 1 + (gamma - 1) t^2 */
  strake_destroy(simulation);
}

static void sliding(void *context, const double *position, double time, double *values) {
  (void)context, (void)position, (void)time;
  values[1] = 0.5;
}

TEST(a_sliding_wall_feels_the_couette_shear) {
  StrakeCase *description = make_case((const char *[]){
      "mesh.cells=1, 3", "mesh.x=0, 2", "mesh.periodic=x", "freestream.mach=0.2",
      "freestream.reynolds=10", "initial.u=0", "boundary bottom.type=adiabatic-wall",
      "boundary top.type=isothermal-wall", "boundary top.temperature=1", "time.steady=true", NULL});
  assert_ok(strake_case_set_boundary(description, "top", sliding, NULL, false, &error));
  StrakeSimulation *simulation = start(description, NULL, NULL);
  assert_ok(strake_advance(simulation, 0, &error));
  double force[2], coefficients[2];
  assert_ok(strake_forces(simulation, "bottom", force, NULL, &error));
  assert_ok(strake_forces(simulation, "Top", NULL, coefficients, &error));
  assert_near(force[0], 0.1 * 0.5 * 2, 1e-6); /* mu U / h over a length of 2 */
  assert_near(coefficients[0], -0.1 * 0.5 * 2 / 0.5, 1e-6);
  assert_fails(strake_forces(simulation, "left", force, NULL, &error), STRAKE_BAD_INPUT, "left");
  strake_destroy(simulation);
}

static bool stop_at_third_step(void *notes, const StrakeEvent *event) {
  *(int *)notes += event->kind == STRAKE_EVENT_NOTE;
  return event->steps != 3;
}

TEST(the_observer_stops_the_stepping) {
  double speed = 1;
  int notes = 0;
  StrakeSimulation *simulation =
      start(wave_case(&speed, "time.step=0.001"), stop_at_third_step, &notes);
  assert_ok(strake_advance(simulation, 0.01, &error));
  assert_near(strake_time(simulation), 0.003, 1e-15);
  assert_ok(strake_advance(simulation, 0.01, &error));
  assert_wave(simulation, speed, 0.01);
  strake_destroy(simulation);
}

TEST(a_saved_flow_loads_exactly_or_projected_or_not_at_all) {
  char path[] = "/tmp/strake-api-XXXXXX";
  close(mkstemp(path));
  double speed = 1;
  int notes = 0;
  StrakeSimulation *simulation = start(wave_case(&speed, NULL), stop_at_third_step, &notes);
  assert_fails(strake_load(simulation, path, &error), STRAKE_BAD_INPUT, path);
  assert_ok(strake_advance(simulation, 0.2, &error));
  assert_ok(strake_save(simulation, path, &error));
  const double saved_time = strake_time(simulation), saved = sample(simulation, 0);
  assert_ok(strake_advance(simulation, 0.2, &error));
  const double unbroken = sample(simulation, 0);
  assert_ok(strake_load(simulation, path, &error));
  assert_near(sample(simulation, 0), saved, 0);
  assert_ok(strake_advance(simulation, 0.2, &error));
  assert_near(sample(simulation, 0), unbroken, 1e-14);
  assert_int_equal(notes, 0);
  strake_destroy(simulation);

  /* A higher order holds the saved polynomials exactly. */
  simulation = start(wave_case(&speed, "space.order=5"), stop_at_third_step, &notes);
  assert_ok(strake_load(simulation, path, &error));
  assert_near(sample(simulation, 0), saved, 1e-12);
  assert_near(strake_time(simulation), saved_time, 0);
  assert_int_equal(notes, 1);
  strake_destroy(simulation);

  simulation = start(wave_case(&speed, "mesh.x=5, 6"), NULL, NULL);
  double before[4], after[4];
  assert_ok(strake_sample(simulation, (double[]){5.3, 0.4}, before, &error));
  assert_fails(strake_load(simulation, path, &error), STRAKE_BAD_INPUT, "do not overlap");
  assert_ok(strake_sample(simulation, (double[]){5.3, 0.4}, after, &error));
  assert_memory_equal(before, after, sizeof before);
  strake_destroy(simulation);
  remove(path);
}

TEST(a_failed_flow_keeps_its_last_good_state) {
  double speed = 1;
  StrakeSimulation *simulation = start(wave_case(&speed, "time.step=0.05"), NULL, NULL);
  assert_fails(strake_advance(simulation, 100, &error), STRAKE_FLOW_FAILED, "element");
  assert_true(strake_time(simulation) < 100 && isfinite(sample(simulation, 0)));
  strake_destroy(simulation);
}

#define assert_refused(call, words) assert_fails(call, STRAKE_BAD_INPUT, words)

TEST(null_arguments_are_errors) {
  StrakeCase *description = NULL;
  StrakeSimulation *simulation = NULL;
  char *text = NULL;
  double values[4];
  assert_refused(strake_case_create(NULL, &error), "`description` is NULL");
  assert_refused(strake_case_read(NULL, &description, &error), "`path`");
  assert_refused(strake_case_set(NULL, "time.end=1", &error), "strake_case_set");
  assert_refused(strake_case_set_initial(NULL, wave, NULL, &error), "NULL");
  assert_refused(strake_case_set_boundary(NULL, "a", wave, NULL, false, &error), "NULL");
  assert_refused(strake_case_set_source(NULL, wave, NULL, false, &error), "NULL");
  assert_refused(strake_create(NULL, NULL, &simulation, &error), "NULL");
  assert_refused(strake_advance(NULL, 1, &error), "NULL");
  assert_refused(strake_sample(NULL, HERE, values, &error), "NULL");
  assert_refused(strake_forces(NULL, "a", values, NULL, &error), "NULL");
  assert_refused(strake_save(NULL, "a", &error), "NULL");
  assert_refused(strake_load(NULL, "a", &error), "NULL");
  assert_refused(strake_stable_step(NULL, values, &error), "NULL");
  assert_refused(strake_run(NULL, NULL, "a", NULL, false, &text, &error), "NULL");
  assert_refused(strake_plan(NULL, &text, &error), "NULL");
  assert_refused(strake_describe_mesh(NULL, true, &text, &error), "NULL");
  assert_refused(strake_starter_case(NULL, &text, &error), "NULL");
  assert_refused(strake_report(NULL, &error), "NULL");
  assert_true(isnan(strake_time(NULL)));
  strake_destroy(NULL);
  strake_case_destroy(NULL);
}

TEST(bad_arguments_are_errors_with_or_without_a_place_for_the_message) {
  double speed = 1, flow[4];
  StrakeCase *description = wave_case(&speed, NULL), *absent = NULL;
  StrakeSimulation *simulation = NULL;
  assert_refused(strake_create(description, &(StrakeOptions){0}, &simulation, &error),
                 "STRAKE_OPTIONS_INIT");
  simulation = start(wave_case(&speed, "time.step=0.05"), NULL, NULL);
  assert_ok(strake_case_set(description, "space.order=0", &error));
  StrakeError *places[] = {&error, NULL};
  for (int i = 0; i < 2; i++) {
    StrakeSimulation *refused = NULL;
    char *text = NULL;
    const StrakeStatus statuses[] = {
        strake_case_read("absent.ini", &absent, places[i]),
        strake_case_set(description, "time.ned=1", places[i]),
        strake_create(description, NULL, &refused, places[i]),
        strake_plan(description, &text, places[i]),
        strake_run(description, NULL, "unused", NULL, false, NULL, places[i]),
        strake_advance(simulation, -1, places[i]),
        strake_advance(simulation, NAN, places[i]),
        strake_sample(simulation, (double[]){2, 0.5}, flow, places[i]),
        strake_sample(simulation, (double[]){NAN, 0.5}, flow, places[i]),
        strake_load(simulation, "absent.h5", places[i]),
        strake_describe_mesh("absent.msh", false, &text, places[i]),
        strake_report("absent", places[i]),
    };
    for (size_t call = 0; call < sizeof statuses / sizeof *statuses; call++)
      assert_that(statuses[call] == STRAKE_BAD_INPUT, "call %zu gave %d", call, statuses[call]);
    assert_true(!absent && !refused && !text);
  }
  assert_int_not_equal(strake_save(simulation, "absent/flow.h5", NULL), STRAKE_OK);
  assert_int_equal(strake_advance(simulation, 100, NULL), STRAKE_FLOW_FAILED);
  strake_destroy(simulation);
  strake_case_destroy(description);
}

static bool count_notes(void *count, const StrakeEvent *event) {
  *(int *)count += event->kind == STRAKE_EVENT_NOTE;
  return true;
}

TEST(an_observer_hears_each_note_on_the_set_up_once) {
  int notes = 0;
  StrakeCase *description = make_case((const char *[]){
      "mesh.generator=annulus", "mesh.cells=14, 16", "mesh.geometric_order=1", "mesh.wall_size=0.1",
      "freestream.mach=0.3", "initial.v=0.1", "boundary wall.type=slip-wall",
      "boundary outer.type=farfield", "split.implicit=none", NULL});
  StrakeSimulation *simulation = start(description, count_notes, &notes);
  assert_int_equal(notes, 1); /* the polygon */
  for (int call = 0; call < 2; call++)
    assert_ok(strake_forces(simulation, "wall", NULL, NULL, &error));
  assert_int_equal(notes, 2); /* its lift */
  strake_destroy(simulation);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(an_observer_hears_each_note_on_the_set_up_once),
      cmocka_unit_test(two_simulations_advance_in_turn),
      cmocka_unit_test(an_unsteady_boundary_brings_the_wave_in),
      cmocka_unit_test(a_source_heats_a_gas_at_rest),
      cmocka_unit_test(a_sliding_wall_feels_the_couette_shear),
      cmocka_unit_test(the_observer_stops_the_stepping),
      cmocka_unit_test(a_saved_flow_loads_exactly_or_projected_or_not_at_all),
      cmocka_unit_test(a_failed_flow_keeps_its_last_good_state),
      cmocka_unit_test(null_arguments_are_errors),
      cmocka_unit_test(bad_arguments_are_errors_with_or_without_a_place_for_the_message),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

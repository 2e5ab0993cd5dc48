#include "line/threads.h"

TEST(thin_and_thick_layers_give_the_answer_of_one_thread) {
  expect_the_answer_of_one_thread("space.order=3");
  expect_the_answer_of_one_thread("split.where=y > 0.98");
  expect_the_answer_of_one_thread("split.where=abs(y - 0.5) > 0.2");
}

TEST(so_do_moving_walls_and_shocks) {
  expect_the_answer_of_one_thread("constants.swing=0.1");
  expect_the_answer_of_one_thread("space.shock_capturing=true; initial.p=1 + 30 * (x < 0.5)");
}

static StrakeError failure_on(int threads, const char *source) {
  Flow flow = flow_prepare(TWO_WALLS, "space.shock_capturing=false; time.step=1e-3; %s", source);
  const Setup *setup = flow.setup;
  StrakeError error;
  assert_ok(solver_create(setup->mesh, &setup->problem, &setup->settings, NULL, threads,
                          &flow.solver, &error));
  StrakeStatus status = STRAKE_OK;
  for (int step = 0; status == STRAKE_OK && step < 40; step++)
    status = solver_step(flow.solver, setup->settings.end, &error);
  assert_int_equal(status, STRAKE_FLOW_FAILED);
  flow_destroy(&flow);
  return error;
}

/* A sink of energy empties cells in the lines, beside them, or far from them. */
TEST(a_failure_is_reported_as_on_one_thread) {
  const char *const sinks[] = {"source.energy=-200 * (y < 0.02)",
                               "source.energy=-200 * (0.9 < y < 0.98)",
                               "source.energy=-200 * (0.4 < y < 0.6)"};
  for (int i = 0; i < COUNT(sinks); i++) {
    const StrakeError one = failure_on(1, sinks[i]), two = failure_on(2, sinks[i]);
    assert_non_null(strstr(one.message, "element"));
    assert_string_equal(two.message, one.message);
  }
}

FLOW_MAIN(FLOW_TEST(thin_and_thick_layers_give_the_answer_of_one_thread),
          FLOW_TEST(so_do_moving_walls_and_shocks),
          FLOW_TEST(a_failure_is_reported_as_on_one_thread))

#include "flow/solid/scrambled.h"

static const char SPHERE[] =
    "[mesh]\ngenerator = sphere\nradii = 0.5, 4\ncells = 7, 2\nlayers = 4\nwall_size = "
    "0.001\nouter_size = 0.3\ngeometric_order = 2\n"
    "[freestream]\nmach = 0.2\nreynolds = 100\n[space]\norder = 2\n[boundary wall]\ntype = "
    "adiabatic-wall\n[boundary outer]\ntype = farfield\n[time]\nend = 10\n";

static StrakeStatus plan_of(Flow flow, Plan *plan, StrakeError *error) {
  const StrakeStatus status =
      solver_plan(flow.setup->mesh, &flow.setup->problem, &flow.setup->settings, plan, error);
  flow_destroy(&flow);
  return status;
}

TEST(wall_layers_become_lines_at_the_step_of_the_outer_cells) {
  StrakeError error;
  Plan layered, plain;
  assert_ok(plan_of(scrambled(flow_prepare(SPHERE, "space.order=2")), &layered, &error));
  assert_ok(plan_of(
      flow_prepare(SPHERE, "mesh.layers=0; mesh.wall_size=; mesh.cells=3,2; split.implicit=none"),
      &plain, &error));
  assert_true(plan_has_lines(&layered));
  assert_in_range(layered.chosen.implicit_elements, 4 * 24, 5 * 24);
  assert_true(layered.chosen.step >= 0.7 * plain.chosen.step);
}

/* Each piece of advice is followed. */
TEST(a_region_too_large_is_refused_with_what_would_fit) {
  static const char large[] = "split.group=layers; split.memory=120 MB; space.implicit=hdg-ip";
  StrakeError error;
  Plan plan;
  assert_int_equal(plan_of(flow_prepare(SPHERE, "%s", large), &plan, &error), STRAKE_BAD_INPUT);
  print_message("%s\n", error.message);
  assert_non_null(strstr(error.message, "96 implicit elements with hdg-ip"));
  assert_non_null(strstr(error.message, "implicit = line"));
  assert_non_null(strstr(error.message, "order = 1"));
  const long fitting =
      strtol(strstr(error.message, "a region of its ") + strlen("a region of its "), NULL, 10);
  assert_in_range(fitting, 24, 95);
  assert_ok(plan_of(flow_prepare(SPHERE, "%s; space.implicit=line", large), &plan, &error));
  assert_ok(plan_of(flow_prepare(SPHERE, "%s; space.order=1", large), &plan, &error));
  assert_ok(plan_of(flow_prepare(SPHERE, "%s; split.where=x^2 + y^2 + z^2 < 0.5015^2", large),
                    &plan, &error));
  assert_in_range(plan.chosen.implicit_elements, 1, 24);
}

/* The automatic step must be stable. On cells this coarse and skewed it may waste half. */
TEST(the_estimate_is_near_the_bisected_step) {
  static const char *const methods[] = {
      "split.implicit=none; mesh.layers=0; mesh.wall_size=; mesh.cells=3,2", LINES};
  for (int m = 0; m < COUNT(methods); m++) {
    StrakeError error;
    double step;
    Flow flow = solved(
        flow_prepare(SPHERE, "space.order=1; split.group=layers; time.end=1; %s", methods[m]));
    assert_ok(solver_stable_step(flow.solver, &step, &error));
    const double share = solver_progress(flow.solver)->target / step;
    expect_at_least(&flow, "share of the bisected step", share, 0.5);
    expect_at_most(&flow, "share of the bisected step", share, 1);
    flow_destroy(&flow);
  }
}

FLOW_MAIN(FLOW_TEST(wall_layers_become_lines_at_the_step_of_the_outer_cells),
          FLOW_TEST(a_region_too_large_is_refused_with_what_would_fit),
          FLOW_TEST(the_estimate_is_near_the_bisected_step))

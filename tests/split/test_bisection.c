#include "flow/flow.h"

static const char BOX[] = "[mesh]\ngenerator = box\ncells = 4, 4\nperiodic = x, y\nwarp = 0.03\n"
                          "[freestream]\nmach = 0.3\nangle = 30\n"
                          "[split]\nimplicit = none\n[time]\nend = 0\n";

static double bisected(const Flow *flow) {
  double step = 0;
  StrakeError error;
  assert_ok(solver_stable_step(flow->solver, &step, &error));
  return step;
}

static void compare_with_bisection(Flow flow) {
  const double share = solver_get_plan(flow.solver)->chosen.step / bisected(&flow);
  expect_at_least(&flow, "automatic over bisected step", share, 0.7);
  expect_at_most(&flow, "automatic over bisected step", share, 1);
  flow_destroy(&flow);
}

TEST(the_automatic_step_is_near_the_limit_at_each_order) {
  const char *const shapes[] = {"quad", "triangle"};
  const char *const viscosities[] = {"", "300", "1"};
  for (int order = 1; order <= 5; order++) {
    for (int i = 0; i < COUNT(shapes) * COUNT(viscosities); i++) {
      compare_with_bisection(flow_run(BOX, "space.order=%d; mesh.shape=%s; freestream.reynolds=%s",
                                      order, shapes[i % 2], viscosities[i / 2]));
    }
  }
}

/* Forward Euler amplifies waves at any step, so it has a limit only where diffusion rules. */
TEST(and_with_each_scheme_flux_and_penalty) {
  const char *const variants[] = {"time.scheme=ars111; freestream.reynolds=0.01",
                                  "time.scheme=ars222",
                                  "time.scheme=ars232",
                                  "time.scheme=ars443",
                                  "time.scheme=ark436",
                                  "space.flux=lax-friedrichs",
                                  "space.dg_penalty=4"};
  for (int i = 0; i < COUNT(variants); i++) {
    compare_with_bisection(
        flow_run(BOX, "space.order=2; freestream.reynolds=100; %s", variants[i]));
  }
}

/* For pure diffusion at order 1, the stiffest mode has the same slope in every cell. It decays at
 * the rate 12 ((k + 1)^2 - 1) diffusivity / h^2 along each axis. */
TEST(bisection_finds_the_limit_of_diffusion) {
  Flow flow = flow_run(BOX, "mesh.warp=0; space.order=1; freestream.reynolds=1e-3");
  const double rate = 2 * 36 * (1e3 * 1.4 / 0.72) * 16;
  assert_near(bisected(&flow) * rate / 2.7853, 0.99, 0.015);
  flow_destroy(&flow);
}

FLOW_MAIN(FLOW_TEST(the_automatic_step_is_near_the_limit_at_each_order),
          FLOW_TEST(and_with_each_scheme_flux_and_penalty),
          FLOW_TEST(bisection_finds_the_limit_of_diffusion))

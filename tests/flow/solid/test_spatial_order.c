/* Convergence on curved hexahedra that are turned at random. */
#include "flow/solid/convergence.h"

static const char CURVED[] = "mesh.warp=0.04; split.where=x < 0.25";

static void expect_orders(const char *method, int usual) {
  for (int order = 1; order <= highest_order(usual); order++)
    expect_order(order, 4, order == 2 ? HALF_BOX : CURVED, method);
}

TEST(explicit_runs_have_their_order) {
  expect_orders(METHOD[0], 3);
}

TEST(lines_have_their_order) {
  expect_orders(LINES, 1);
}

TEST(hdg_has_its_order) {
  expect_orders(METHOD[FIRST_SPLIT], 1);
}

TEST(the_other_formulations_have_their_order) {
  for (int m = FIRST_SPLIT + 1; m < FIRST_DIRICHLET; m++) expect_order(1, 4, CURVED, METHOD[m]);
}

/* There the penalty flux leaves out a part of its adjoint term, which diffusion would show. */
TEST(a_span_keeps_the_order) {
  for (int order = 1; order <= 3; order++) {
    Flow flows[2];
    for (int i = 0; i < 2; i++) {
      flows[i] = scrambled(prepare_waves(order, (order == 3 ? 2 : 4) << i,
                                         "gas.viscosity=1; split.where=", "time.steady=true"));
      flows[i].setup->mesh->extruded = true;
      flow_solve(&flows[i], 1);
    }
    expect_at_least(&flows[1], "order", log2(flow_error(&flows[0]) / flow_error(&flows[1])),
                    order + 0.5);
    for (int i = 0; i < 2; i++) flow_destroy(&flows[i]);
  }
}

/* On one cell, the best approximation gains a factor of three or more with each order. */
TEST(errors_fall_up_to_order_eight) {
  double last = 0;
  for (int order = 4; order <= 8; order++) {
    Flow flow = solved(scrambled(
        prepare_waves(order, 1, "mesh.cells=2,1,1; time.end=0.02", "split.implicit=none")));
    if (order > 4) expect_at_least(&flow, "gain", last / flow_error(&flow), 3);
    last = flow_error(&flow);
    flow_destroy(&flow);
  }
}

FLOW_MAIN(FLOW_TEST(explicit_runs_have_their_order), FLOW_TEST(lines_have_their_order),
          FLOW_TEST(hdg_has_its_order), FLOW_TEST(the_other_formulations_have_their_order),
          FLOW_TEST(a_span_keeps_the_order), FLOW_TEST(errors_fall_up_to_order_eight))

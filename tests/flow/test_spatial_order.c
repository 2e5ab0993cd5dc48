/* Convergence to a steady viscous flow that a source holds in place. */
#include "flow/held_waves.h"

static Flow run_waves(int order, int cells, const char *mesh, const char *method) {
  Flow flow = prepare_waves(order, cells, mesh, method);
  flow_solve(&flow, 1);
  return flow;
}

/* From `cells` to twice as many each way. */
static void expect_order_within(int order, int cells, const char *mesh, const char *method,
                                double least, double most) {
  Flow coarse = run_waves(order, cells, mesh, method);
  Flow fine = run_waves(order, 2 * cells, mesh, method);
  const double found = log2(flow_error(&coarse) / flow_error(&fine));
  expect_at_least(&fine, "order", found, least);
  if (isfinite(most)) expect_at_most(&fine, "order", found, most);
  flow_destroy(&coarse);
  flow_destroy(&fine);
}

/* Order 2 reaches its asymptotic range late, where the penalty has outgrown the upwinding: on
 * curved quadrilaterals, HDG-IP shows 2.3, 2.7 and 3.1 from 4 to 32 cells. */
static void expect_order(int order, const char *mesh, const char *method) {
  expect_order_within(order, order == 2 ? 8 : 4, mesh, method, order + 0.5, INFINITY);
}

static void expect_order_on_each_shape(const char *method) {
  static const char *const meshes[] = {"mesh.shape=quad", "mesh.shape=triangle",
                                       "mesh.shape=quad; mesh.warp=0.04",
                                       "mesh.shape=triangle; mesh.warp=0.04"};
  for (int order = 1; order <= 4; order++) {
    for (int m = 0; m < COUNT(meshes); m++) expect_order(order, meshes[m], method);
  }
}

TEST(explicit_runs_have_their_order) {
  expect_order_on_each_shape(METHOD[0]);
}

TEST(implicit_runs_have_their_order) {
  expect_order_on_each_shape("split.implicit=all; time.step=0.05");
}

TEST(split_runs_have_their_order) {
  expect_order_on_each_shape(METHOD[FIRST_SPLIT]);
}

TEST(lines_have_their_order) {
  for (int order = 1; order <= 4; order++) {
    expect_order(order, "mesh.warp=0.04", "space.implicit=line");
    expect_order(order, "mesh.warp=0.04", "space.implicit=line; split.implicit=all");
  }
}

TEST(every_formulation_and_coupling_has_its_order) {
  for (int order = 1; order <= 3; order++) {
    for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++) {
      expect_order(order, "mesh.shape=mixed", METHOD[m]);
    }
    for (int m = FIRST_DIRICHLET; m < METHODS; m++) {
      expect_order_within(order, 4, "mesh.shape=mixed", METHOD[m], order, INFINITY);
    }
  }
}

/* Its two sides apply viscous fluxes that differ by O(h^k), which shows once diffusion governs the
 * cells beside it. These are 1/64 and 1/128 wide. */
TEST(the_dirichlet_coupling_loses_an_order_to_diffusion) {
  static const char patch[] = "mesh.x=0.46875,0.53125; mesh.y=0.3,0.3625; time.end=0.02";
  expect_order_within(2, 4, patch, METHOD[FIRST_SPLIT], 2.75, INFINITY);
  for (int m = FIRST_DIRICHLET; m < METHODS; m++) {
    expect_order_within(2, 4, patch, METHOD[m], 1.75, 2.25);
  }
}

/* The Reynolds number of a cell is below 0.15. DG-IP has the terms of the explicit region. */
TEST(diffusion_keeps_the_order_on_distorted_quadrilaterals) {
  static const char *const meshes[] = {
      "mesh.warp=0.04; gas.viscosity=1; time.steady=true; mesh.geometric_order=1",
      "mesh.warp=0.04; gas.viscosity=1; time.steady=true"};
  for (int order = 1; order <= 3; order++) {
    for (int m = FIRST_IMPLICIT; m < FIRST_SPLIT; m++) {
      for (int i = 0; i < COUNT(meshes); i++) {
        expect_order_within(order, order < 3 ? 8 : 4, meshes[i], METHOD[m], order + 0.75, INFINITY);
      }
    }
  }
}

TEST(steady_runs_have_their_order) {
  for (int order = 1; order <= 3; order++) {
    for (int m = FIRST_IMPLICIT; m < FIRST_SPLIT; m++) {
      expect_order(order, "mesh.shape=mixed; mesh.warp=0.04; time.steady=true", METHOD[m]);
    }
  }
}

/* On two cells each way, the best approximation gains a factor of three or more with each order. */
TEST(errors_fall_up_to_order_eight) {
  static const char *const methods[] = {
      "split.implicit=none; time.end=0.02",
      "split.implicit=all; time.end=0.02; time.step=0.02; space.implicit=hdg-ip",
      "split.implicit=all; time.end=0.02; time.step=0.02; space.implicit=hdg-mx",
      "split.implicit=all; time.end=0.02; time.step=0.02; space.implicit=dg-ip", "time.end=0.005"};
  for (int m = 0; m < COUNT(methods); m++) {
    double last = 0;
    for (int order = 4; order <= 8; order++) {
      Flow flow = run_waves(order, 2, "mesh.shape=mixed", methods[m]);
      if (order > 4) expect_at_least(&flow, "gain", last / flow_error(&flow), 3);
      last = flow_error(&flow);
      flow_destroy(&flow);
    }
  }
}

/* Degree 2k is collocated on quadrilaterals; the others have no kernel of their own size. */
TEST(other_quadratures_keep_the_order) {
  static const int choices[][2] = {{1, 2}, {3, 6}, {1, 31}, {3, 13}};
  for (int c = 0; c < COUNT(choices); c++) {
    for (int m = FIRST_SPLIT; m < FIRST_SPLIT + 2; m++) {
      char mesh[64];
      snprintf(mesh, sizeof mesh, "mesh.shape=mixed; space.quadrature=%d", choices[c][1]);
      expect_order(choices[c][0], mesh, METHOD[m]);
    }
  }
}

FLOW_MAIN(FLOW_TEST(explicit_runs_have_their_order), FLOW_TEST(implicit_runs_have_their_order),
          FLOW_TEST(split_runs_have_their_order), FLOW_TEST(lines_have_their_order),
          FLOW_TEST(every_formulation_and_coupling_has_its_order),
          FLOW_TEST(the_dirichlet_coupling_loses_an_order_to_diffusion),
          FLOW_TEST(diffusion_keeps_the_order_on_distorted_quadrilaterals),
          FLOW_TEST(steady_runs_have_their_order), FLOW_TEST(errors_fall_up_to_order_eight),
          FLOW_TEST(other_quadratures_keep_the_order))

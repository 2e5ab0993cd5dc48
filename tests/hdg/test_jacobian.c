#include "hdg/jacobian_check.h"

#define STIRRED_BOX                                                                                \
  "[mesh]\ngenerator = box\ncells = 3, 3\nshape = mixed\nwarp = 0.04\n"                            \
  "[freestream]\nmach = 0.4\nangle = 20\n"                                                         \
  "[initial]\nrho = 1 + 0.2 * sin(3 * x + y)\nv = 0.4 + 0.2 * x * y\n"                             \
  "[sponge]\nstrength = x\n"                                                                       \
  "[space]\norder = 2\n[split]\nwhere = y < 0.6\n"                                                 \
  "[time]\nend = 0\nstep = 1e-3\n"
#define VISCOUS "[freestream]\nreynolds = 30\n[gas]\nviscosity_law = sutherland\n"
#define OPEN_ENDS "[boundary left]\ntype = farfield\n[boundary right]\ntype = outflow\n"

static const char CASE[] = STIRRED_BOX VISCOUS OPEN_ENDS
    "[boundary bottom]\ntype = adiabatic-wall\n"
    "[boundary top]\ntype = isothermal-wall\ntemperature = 1.1\nu = 0.3\n";

TEST(every_formulation_and_coupling) {
  for (int m = FIRST_IMPLICIT; m < METHODS; m++) check(flow_prepare(CASE, "%s", METHOD[m]));
}

TEST(every_flux) {
  const char *const fluxes[] = {"lax-friedrichs", "roe", "hll", "hllem"};
  for (int f = 0; f < COUNT(fluxes); f++) check(flow_prepare(CASE, "space.flux=%s", fluxes[f]));
}

TEST(the_other_boundaries) {
  for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++) {
    check(flow_prepare(CASE, "%s; boundary left.type=inflow; boundary bottom.type=slip-wall",
                       METHOD[m]));
  }
}

TEST(other_orders_straight_sides_and_collocation) {
  const char *const changes[] = {"space.order=1", "space.order=3", "space.order=4", "mesh.warp=0",
                                 "mesh.warp=0; mesh.shape=quad; space.quadrature=5"};
  for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++) {
    for (int c = 0; c < COUNT(changes); c++) {
      check(flow_prepare(CASE, "%s; %s", METHOD[m], changes[c]));
    }
  }
}

/* Here the rounding of single precision alone comes near its limit, so it shows nothing. */
TEST(a_high_order_in_double_precision) {
  for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++) {
    Flow flow = flow_prepare(CASE, "%s; space.order=6", METHOD[m]);
    flow_solve(&flow, 1);
    expect_at_most(&flow, "relative miss", largest_miss(flow.solver, DOUBLE_PRECISION), 1e-6);
    flow_destroy(&flow);
  }
}

static void check_every_method(const char *text, const char *changes) {
  for (int m = FIRST_IMPLICIT; m < METHODS; m++) {
    check(flow_prepare(text, "%s; %s", METHOD[m], changes));
  }
}

TEST(without_viscosity) {
  check_every_method(STIRRED_BOX OPEN_ENDS "[boundary bottom]\ntype = slip-wall\n"
                                           "[boundary top]\ntype = farfield\n",
                     "space.order=3");
}

TEST(faces_joined_by_a_rotation) {
  check_every_method(STIRRED_BOX VISCOUS "[boundary left]\ntype = periodic\npartner = bottom\n"
                                         "[boundary right]\ntype = outflow\n"
                                         "[boundary top]\ntype = farfield\n",
                     "mesh.warp=0");
}

TEST(elements_that_are_their_own_neighbours) {
  check_every_method(STIRRED_BOX VISCOUS "[boundary bottom]\ntype = adiabatic-wall\n"
                                         "[boundary top]\ntype = farfield\n",
                     "mesh.periodic=x; mesh.cells=1, 4; mesh.shape=quad");
}

/* A steady Jacobian follows the sensor; one for a step in time holds its viscosity. DG-IP's leaves
 * out how a neighbour's sensor moves their penalty, so it is exact only in time. */
TEST(with_added_viscosity) {
  static const char SHOCKED[] = "space.shock_capturing=true; initial.u=1 - 0.5 * tanh(9 * x - 4); "
                                "initial.p=4 + 2 * tanh(9 * x - 4)";
  for (int m = FIRST_IMPLICIT; m < FIRST_DIRICHLET; m++) {
    Flow flow = flow_prepare(CASE, "%s; %s", METHOD[m], SHOCKED);
    flow_solve(&flow, 1);
    expect_at_least(&flow, "added viscosity", solver_added_viscosity(flow.solver, 1), 1e-3);
    expect_at_most(&flow, "miss when held", largest_miss(flow.solver, DOUBLE_PRECISION), 1e-6);
    if (m < FIRST_SPLIT && flow.solver->space->in.method.formulation != DG_IP) {
      flow.solver->space->capturing = CAPTURING_LIVE;
      /* The sensor has only one derivative, so differences err by their step over its scale. */
      expect_at_most(&flow, "miss when live", largest_miss(flow.solver, DOUBLE_PRECISION), 1e-3);
    }
    flow_destroy(&flow);
  }
}

FLOW_MAIN(FLOW_TEST(with_added_viscosity), FLOW_TEST(every_formulation_and_coupling),
          FLOW_TEST(every_flux), FLOW_TEST(the_other_boundaries),
          FLOW_TEST(other_orders_straight_sides_and_collocation),
          FLOW_TEST(a_high_order_in_double_precision), FLOW_TEST(without_viscosity),
          FLOW_TEST(faces_joined_by_a_rotation), FLOW_TEST(elements_that_are_their_own_neighbours))

/* Totals of order one, on a mesh too coarse for the flow, so that faces carry large jumps. */
#include "flow/flow.h"

#define STIRRED_BOX                                                                                \
  "[mesh]\ngenerator = box\ncells = 4, 3\nshape = mixed\nwarp = 0.04\n[space]\norder = 2\n"        \
  "[gas]\nviscosity = 0.005\n[split]\nwhere = x < 0.5\n[time]\nend = 0.1\n"                        \
  "[initial]\nrho = 1 + 0.2 * sin(2 * pi * (x + y))\nu = 0.3 + 0.1 * cos(2 * pi * y)\n"            \
  "v = 0.2 + 0.1 * sin(2 * pi * x + 1)\np = 0.8 + 0.1 * cos(2 * pi * x + 2)\n"
#define TORUS STIRRED_BOX "[mesh]\nperiodic = x, y\n"

static double largest_drift(const Flow *flow) {
  double largest = 0;
  for (int v = 0; v < VARIABLES; v++) largest = fmax(largest, flow_drift(flow, v));
  return largest;
}

/* These are the schemes whose two parts have equal weights. */
TEST(a_periodic_run_keeps_mass_momentum_and_energy) {
  static const char *const schemes[] = {"ars343", "ars232", "ark436"};
  for (int m = 0; m < FIRST_DIRICHLET; m++) {
    for (int s = 0; s < COUNT(schemes); s++) {
      Flow flow = flow_run(TORUS, "time.scheme=%s; %s", schemes[s], METHOD[m]);
      expect_at_most(&flow, "drift", largest_drift(&flow), 1e-10);
      flow_destroy(&flow);
    }
  }
}

TEST(the_dirichlet_coupling_does_not_conserve) {
  for (int m = FIRST_DIRICHLET; m < METHODS; m++) {
    Flow flow = flow_run(TORUS, "%s", METHOD[m]);
    expect_at_least(&flow, "drift", largest_drift(&flow), 1e-7);
    flow_destroy(&flow);
  }
}

TEST(a_closed_adiabatic_box_keeps_mass_and_energy) {
  static const char text[] =
      STIRRED_BOX "[boundary left]\ntype = adiabatic-wall\n[boundary right]\ntype = slip-wall\n"
                  "[boundary top]\ntype = adiabatic-wall\n[boundary bottom]\ntype = slip-wall\n";
  for (int m = 0; m < FIRST_DIRICHLET; m++) {
    Flow flow = flow_run(text, "%s", METHOD[m]);
    expect_at_most(&flow, "mass drift", flow_drift(&flow, DENSITY), 1e-10);
    expect_at_most(&flow, "energy drift", flow_drift(&flow, ENERGY), 1e-10);
    expect_at_least(&flow, "momentum given to the walls", flow_drift(&flow, MOMENTUM), 1e-2);
    flow_destroy(&flow);
  }
}

/* Over a step this short, the force is the mean of its values at the two ends. */
TEST(the_wall_force_is_the_momentum_that_the_fluid_loses) {
  static const char text[] =
      STIRRED_BOX "[mesh]\nperiodic = x\n[boundary top]\ntype = adiabatic-wall\n"
                  "[boundary bottom]\ntype = isothermal-wall\ntemperature = 1\nu = -0.1\n";
  const double step = 1e-6;
  for (int m = 0; m < FIRST_DIRICHLET; m++) {
    Flow before = flow_run(text, "time.end=%g; time.step=%g; %s", step, step, METHOD[m]);
    Flow after = flow_run(text, "time.end=%g; time.step=%g; %s", 2 * step, step, METHOD[m]);
    double first[DIM], last[DIM], earlier[VARIABLES], later[VARIABLES];
    flow_wall_force(&before, first);
    flow_wall_force(&after, last);
    solver_totals(before.solver, earlier);
    solver_totals(after.solver, later);
    for (int d = 0; d < DIM; d++) {
      const double lost = earlier[MOMENTUM + d] - later[MOMENTUM + d];
      expect_at_most(&after, "mismatch", fabs(0.5 * (first[d] + last[d]) * step / lost - 1), 1e-6);
    }
    flow_destroy(&before);
    flow_destroy(&after);
  }
}

FLOW_MAIN(FLOW_TEST(a_periodic_run_keeps_mass_momentum_and_energy),
          FLOW_TEST(the_dirichlet_coupling_does_not_conserve),
          FLOW_TEST(a_closed_adiabatic_box_keeps_mass_and_energy),
          FLOW_TEST(the_wall_force_is_the_momentum_that_the_fluid_loses))

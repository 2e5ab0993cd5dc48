/* Each scheme in a split run, against a run with a far smaller step on the same mesh. The source
 * and the boundary values depend on time, so that wrong stage times show. */
#include "flow/flow.h"

static const char DRIVEN_CHANNEL[] =
    "[mesh]\ngenerator = box\ncells = 2, 2\nshape = mixed\nperiodic = x\n[space]\norder = 2\n"
    "[gas]\nviscosity = 0.002\n[split]\nwhere = x < 0.5\n[newton]\ntolerance = 1e-13\n"
    "[initial]\nrho = 1 + 0.1 * sin(2 * pi * x)\nu = 0.3\np = 0.8 + 0.1 * cos(2 * pi * x + 2)\n"
    "[source]\nmomentum_x = 0.5 * cos(30 * t + y)\nenergy = sin(20 * t)\n"
    "[boundary bottom]\ntype = isothermal-wall\nu = 0.3 * cos(25 * t)\ntemperature = 0.8 + t\n"
    "[boundary top]\ntype = farfield\nrho = 1\nu = 0.3\nv = 0.1 * sin(40 * t)\np = 0.8\n"
    "[time]\nend = 0.04\n";

static double error_of(const Flow *reference, const char *scheme, int steps, const char *method) {
  Flow flow =
      flow_run(DRIVEN_CHANNEL, "time.scheme=%s; time.step=0.04/%d; %s", scheme, steps, method);
  const double error = flow_largest_difference(&flow, reference);
  flow_destroy(&flow);
  return error;
}

TEST(every_scheme_has_its_order) {
  static const struct {
    const char *name;
    int order;
  } schemes[] = {{"ars111", 1}, {"ars222", 2}, {"ars232", 2},
                 {"ars343", 3}, {"ars443", 3}, {"ark436", 4}};
  for (int m = 0; m < METHODS; m++) {
    Flow reference =
        flow_run(DRIVEN_CHANNEL, "time.scheme=ark436; time.step=0.04/200; %s", METHOD[m]);
    for (int s = 0; s < COUNT(schemes); s++) {
      const double order = log2(error_of(&reference, schemes[s].name, 20, METHOD[m]) /
                                error_of(&reference, schemes[s].name, 40, METHOD[m]));
      char what[64];
      snprintf(what, sizeof what, "%s has order %.3f, off by", schemes[s].name, order);
      expect_at_most(&reference, what, fabs(order - schemes[s].order), 0.15);
    }
    flow_destroy(&reference);
  }
}

FLOW_MAIN(FLOW_TEST(every_scheme_has_its_order))

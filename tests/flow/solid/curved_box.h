/* Flows in a small curved box, and the ways to advance them. */
#ifndef STRAKE_TESTS_FLOW_SOLID_CURVED_BOX_H
#define STRAKE_TESTS_FLOW_SOLID_CURVED_BOX_H

#include "flow/solid/scrambled.h"

#define CURVED_BOX                                                                                 \
  "[mesh]\ngenerator = box\nz = 0, 1\ncells = 4, 3, 3\nwarp = 0.04\n[split]\nwhere = x < "         \
  "0.5\n[gas]\nviscosity = 0.005\n"
#define STIRRED                                                                                    \
  "[initial]\nrho = 1 + 0.2 * sin(2 * pi * (x + y - z))\nu = 0.3 + 0.1 * cos(2 * pi * y)\nv = "    \
  "0.2 + 0.1 * sin(2 * pi * z + 1)\nw = 0.1 * sin(2 * pi * x) - 0.1\np = 0.8 + 0.1 * cos(2 * pi "  \
  "* (x + z) + 2)\n"
#define EVERY_BOUNDARY                                                                             \
  "[boundary left]\ntype = inflow\n[boundary right]\ntype = outflow\n[boundary bottom]\ntype = "   \
  "dirichlet\n[boundary top]\ntype = farfield\n"
#define UNIFORM_BOX                                                                                \
  CURVED_BOX EVERY_BOUNDARY "[mesh]\nperiodic = z\n[time]\nend = 0.01\n[exact]\nrho = 1.1\nu = "   \
                            "0.4\nv = 0.3\nw = -0.2\np = 0.7\n"

/* Explicit, each formulation in half of the box, and lines. */
enum { WAYS = 5 };

static inline const char *way(int index) {
  return index == 0 ? METHOD[0] : index == WAYS - 1 ? LINES : METHOD[FIRST_SPLIT + index - 1];
}

/* Over a step this short, the force is the mean of its values at the two ends. */
static inline void expect_force_balance(const char *mesh, const char *method) {
  static const char text[] = CURVED_BOX STIRRED
      "[mesh]\nperiodic = x, z\n[space]\norder = 1\n[boundary top]\ntype = adiabatic-wall\n"
      "[boundary bottom]\ntype = isothermal-wall\ntemperature = 1\nu = -0.1\nw = 0.2\n";
  const double step = 1e-6;
  Flow flows[2];
  double force[2][DIM], totals[2][VARIABLES];
  for (int i = 0; i < 2; i++) {
    flows[i] = solved(scrambled(flow_prepare(text, "time.end=%g; time.step=%g; %s; %s",
                                             (i + 1) * step, step, mesh, method)));
    flow_wall_force(&flows[i], force[i]);
    solver_totals(flows[i].solver, totals[i]);
  }
  for (int d = 0; d < DIM; d++) {
    const double lost = totals[0][MOMENTUM + d] - totals[1][MOMENTUM + d];
    expect_at_most(&flows[1], "mismatch", fabs(0.5 * (force[0][d] + force[1][d]) * step / lost - 1),
                   1e-6);
  }
  for (int i = 0; i < 2; i++) flow_destroy(&flows[i]);
}

#endif

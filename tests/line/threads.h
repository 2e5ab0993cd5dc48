/* Threads take lines and explicit cells side by side, in whatever order they happen to arrive.
 * None of that may show in the answer. */
#ifndef STRAKE_TESTS_LINE_THREADS_H
#define STRAKE_TESTS_LINE_THREADS_H

#include "flow/flow.h"

/* Both ends of the explicit region meet lines. It has enough batches for three threads. */
static const char TWO_WALLS[] =
    "[constants]\nswing = 0\n"
    "[mesh]\ngenerator = box\n"
    "x = 0, 0.06, 0.12, 0.18, 0.25, 0.31, 0.37, 0.43, 0.5, 0.56, 0.62, 0.68, 0.75, 0.81, 0.87, "
    "0.93, 1\n"
    "y = 0, 0.002, 0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, "
    "0.8, 0.9, 0.98, 0.998, 1\nperiodic = x\n"
    "[space]\norder = 1\nimplicit = line\n[gas]\nviscosity = 0.002\n"
    "[split]\nwhere = abs(y - 0.5) > 0.48\n"
    "[initial]\nrho = 1 + 0.1 * sin(2 * pi * x + 3 * y)\nu = y * (1 - y)\np = 1\n"
    "[boundary bottom]\ntype = adiabatic-wall\nu = swing * sin(40 * t)\n"
    "[boundary top]\ntype = adiabatic-wall\n[time]\nend = 0.05\n";

static inline int elements_that_differ(const Flow *flow, const Flow *other) {
  enum { ROOM = VARIABLES * 64 };
  int count = 0;
  for (int e = 0; e < flow->setup->mesh->element_count; e++) {
    double own[ROOM] = {0}, theirs[ROOM] = {0};
    solver_read_element(flow->solver, e, own);
    solver_read_element(other->solver, e, theirs);
    bool same = true;
    for (int i = 0; i < ROOM; i++) same = same && own[i] == theirs[i];
    count += !same;
  }
  return count;
}

static inline void expect_the_answer_of_one_thread(const char *overrides) {
  Flow one = flow_run(TWO_WALLS, "%s", overrides);
  double alone[DIM];
  flow_wall_force(&one, alone);
  for (int threads = 2; threads <= 3; threads++) {
    Flow more = flow_prepare(TWO_WALLS, "%s", overrides);
    flow_solve(&more, threads);
    double force[DIM];
    flow_wall_force(&more, force);
    expect_at_most(&more, "elements that differ", elements_that_differ(&more, &one), 0);
    assert_memory_equal(force, alone, sizeof force);
    flow_destroy(&more);
  }
  flow_destroy(&one);
}

#endif

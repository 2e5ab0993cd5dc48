/* Runs cases from text through the solver, and measures the result. */
#ifndef STRAKE_TESTS_FLOW_FLOW_H
#define STRAKE_TESTS_FLOW_FLOW_H

#include "case/case.h"
#include "solver/solver.h"
#include "support/check.h"

#include <stdio.h>

#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))
#define FORMATTED(position) __attribute__((format(printf, (position), (position) + 1)))

/* Overrides for every way to treat the elements. The splits take the case's own [split].
 * In order: explicit, then the formulations all implicit, split conservatively, and split with the
 * dirichlet coupling. */
enum { FORMULATIONS = 3, FIRST_IMPLICIT = 1, FIRST_SPLIT = 4, FIRST_DIRICHLET = 7, METHODS = 10 };
extern const char *const METHOD[METHODS];

typedef struct {
  Setup *setup;
  Solver *solver;
  char overrides[512];
} Flow;

/* `overrides` is a format for "SECTION.KEY=VALUE; SECTION.KEY=VALUE; ...". */
Flow flow_run(const char *text, const char *overrides, ...) FORMATTED(2);
void flow_destroy(Flow *flow);

/* The two halves of flow_run, for tests that change the set-up or need threads. */
Flow flow_prepare(const char *text, const char *overrides, ...) FORMATTED(2);
void flow_solve(Flow *flow, int threads);

/* The L2 error of all conserved variables together. */
double flow_error(const Flow *flow);

/* The largest pointwise distance of a conserved variable from the exact solution, or from another
 * flow whose mesh covers this one's. */
double flow_largest_error(const Flow *flow);
double flow_largest_difference(const Flow *flow, const Flow *other);

/* How far the integral of a conserved variable has moved since the start. */
double flow_drift(const Flow *flow, int variable);

/* The force on all walls, with pressure relative to the free stream. */
void flow_wall_force(const Flow *flow, double force[DIM]);

/* Each prints its figure. A miss fails the test at its end, so that one run shows every miss. */
void expect_at_most(const Flow *flow, const char *what, double value, double limit);
void expect_at_least(const Flow *flow, const char *what, double value, double limit);

/* Runs a case, and expects its largest error to be within the limit. */
void expect_exact(double limit, const char *text, const char *overrides, ...) FORMATTED(3);

int flow_verdict(void **test_state);
#define FLOW_TEST(name) cmocka_unit_test_teardown(name, flow_verdict)

/* A program's argument, such as "*wall*", picks tests by name. */
#define FLOW_MAIN(...)                                                                             \
  int main(int count, char **arguments) {                                                          \
    const struct CMUnitTest tests[] = {__VA_ARGS__};                                               \
    if (count > 1) cmocka_set_test_filter(arguments[1]);                                           \
    return cmocka_run_group_tests(tests, NULL, NULL);                                              \
  }

/* The folder of other projects' meshes; skips the test where there is none. */
const char *corpus_or_skip(void);

#endif

/* One case, solved twice: by each rank alone with the embedded solver, and by all ranks together
 * with PETSc. Calls are collective. */
#ifndef STRAKE_TESTS_PARALLEL_PAIR_H
#define STRAKE_TESTS_PARALLEL_PAIR_H

#include "case/case.h"
#include "solver/solver.h"

#define KEYS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
  const char *text;        /* of the case */
  const char *const *keys; /* overrides, up to a NULL; may be NULL */
  Field source;
  int threads;
  LinearMethod method; /* of the shared solver; by default PETSc */
  const char *options;
} PairRequest;

typedef struct {
  const Ranks *ranks;
  Setup *setup, *share;
  Solver *alone, *shared;
} Pair;

void pair_open(Pair *pair, const Ranks *ranks, PairRequest request);
void pair_close(Pair *pair);

/* Steps both, unless a steady run converges first. */
void pair_step(Pair *pair, int steps);

/* The split, time, step count, every coefficient, the totals and the forces agree. The tolerance
 * is relative to the largest value of its kind. */
void pair_compare(Pair *pair, double tolerance);

/* How many ranks have none of each. */
typedef struct {
  double element, implicit_element, boundary;
} Lacking;
Lacking pair_ranks_lacking(const Pair *pair);

#endif

/* Holds the invariants of closed regions through a steady run.
 *
 * The steady equations leave them free, and local steps in pseudo-time let them drift. So each is
 * a constraint on the Newton correction, whose multiplier is a uniform source that vanishes at
 * convergence. Calls are collective, but for the first. */
#ifndef STRAKE_SOLVER_STEADY_TOTALS_H
#define STRAKE_SOLVER_STEADY_TOTALS_H

#include "solver/steady/regions.h"
#include "time/newton.h"

/* Of one region. Matrices give the multipliers that change the invariants by given amounts. */
typedef struct {
  double wanted[MOST_INVARIANTS];
  double by_source[MOST_INVARIANTS * MOST_INVARIANTS];
  double by_response[MOST_INVARIANTS * MOST_INVARIANTS];
} RegionTotals;

/* Regions share no unknown, so vector i serves invariant i of them all. */
typedef struct {
  const Space *space;
  const Regions *regions;
  int count;                        /* the most invariants that a region has */
  Lanes *weight[MOST_INVARIANTS];   /* its product with a state is the invariant */
  Lanes *source[MOST_INVARIANTS];   /* a rate that changes it */
  Lanes *response[MOST_INVARIANTS]; /* the Newton correction for that rate */
  bool has_responses;               /* otherwise corrections are constrained along the sources */
  RegionTotals *of_region;
  double (*sums)[MOST_INVARIANTS]; /* room for a set of values in each region */
} Totals;

StrakeStatus totals_create(Arena *arena, const Space *space, const Regions *regions,
                           const double scale[VARIABLES], Totals *totals, StrakeError *error);

/* Takes the values to hold from a state. `first` holds the integrals over the mesh with which the
 * run began, which make good what a projection from another mesh or order has lost. */
void totals_begin(Totals *totals, const Lanes *state, const double *first);

/* To be called after each factorisation, if there is a matrix. Spoils the residual in `newton`. */
StrakeStatus totals_linearise(Totals *totals, Newton *newton, StrakeError *error);

/* Adds to a correction what makes `state` plus it hold the invariants. With no state, the
 * correction is made to change none. */
void totals_constrain(Totals *totals, const Lanes *state, Lanes *correction);

/* Takes from a rate its net change of the invariants, which is an error of quadrature. */
void totals_balance(Totals *totals, Lanes *rate);

#endif

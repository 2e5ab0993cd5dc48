/* What the files of a steady run share. Calls are collective. */
#ifndef STRAKE_SOLVER_STEADY_PARTS_H
#define STRAKE_SOLVER_STEADY_PARTS_H

#include "krylov/krylov_system.h"
#include "solver/parts.h"
#include "solver/steady/totals.h"

/* The last iterate that was clearly better than all before it. */
typedef struct {
  long steps;
  double residual; /* zero before the first */
  double totals[VARIABLES];
} Milestone;

struct Steady {
  Regions regions;
  Totals totals;
  KrylovSystem *krylov; /* NULL where the solver has a matrix */
  Milestone best;
  bool iterated;            /* since the state was put in place */
  int thickenings;          /* renewed since then, for shocks that had not found their place */
  double *local_shift;      /* one over each element's crossing time */
  Lanes *reached, *trial;   /* states */
  Lanes *correction, *held; /* unknowns */
};

/* The root mean square of the change that one stable explicit step would make in each element, in
 * units of the flow's scales. Infinite where the state is not physical. */
double steady_residual(Solver *solver, Lanes *state);

typedef struct {
  double residual;     /* of the new state */
  double nonlinearity; /* the error of the first correction, were it whole, over its size */
  double share;        /* of it that was taken */
  double contraction;  /* the last correction over the one before */
} Advance;

/* Factorises once and takes several steps in pseudo-time, until the residual is below `enough`.
 * After a failure the state is as it was. */
StrakeStatus steady_advance(Solver *solver, double courant, double enough, Advance *advance,
                            StrakeError *error);

/* After each iteration. A run with thickened shocks has not converged. */
void steady_guide_shocks(Solver *solver, Advance advance);

#endif

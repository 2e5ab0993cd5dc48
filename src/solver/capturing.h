/* When shocks are captured. Calls are collective. */
#ifndef STRAKE_SOLVER_CAPTURING_H
#define STRAKE_SOLVER_CAPTURING_H

#include "solver/parts.h"

/* Whether a run that goes on from `progress` captures shocks. Local. */
bool capturing_is_due(Solver *solver, const SolverProgress *progress);

/* Makes the space follow `capturing` in the solver's progress. Local. */
void capturing_apply(Solver *solver);

static inline bool capturing_may_begin(const Solver *solver) {
  return solver->settings->shocks == SHOCKS_AUTO && !solver->progress.capturing;
}

/* Whether the flow holds its first shock, which is then recorded in the progress. */
bool capturing_meets_shock(Solver *solver);

/* From the present state on, which is made positive. `cause` is NULL after a shock was met. */
void capturing_begin(Solver *solver, const StrakeError *cause);

/* In a steady run, keeps the added viscosity that is now held. Local. */
void capturing_freeze(Solver *solver);

#endif

/* What automatic and fixed steps share. */
#ifndef STRAKE_SOLVER_CONTROL_H
#define STRAKE_SOLVER_CONTROL_H

#include "solver/parts.h"

/* In steps. */
enum { CALM_AFTER_FAILURE = 48 };

/* In steps. Anchors are dropped this often, so a recovery goes back at most twice as far. */
enum { REVIEW_EVERY = 16 };

/* What is wrong from the start should not stand for long. */
static inline bool is_due_for_a_look(long steps) {
  return steps % REVIEW_EVERY == 0 || steps == 2 || steps == 4 || steps == 8;
}

/* A step that ends this near the stop, as a share of its length, ends on it. */
static const double LANDING = 1e-6;

/* A stop within this share of the time, or of an all-explicit step, is round-off away: only the
 * clock moves. */
static const double INSTANT = 1e-14;

/* From the present state and time, which stay as they are. */
StrakeStatus attempt_step(Solver *solver, double step, StrakeError *error);

void move_clock(SolverProgress *progress, double step, double stop);

/* Keeps the present state, and goes back to the older of the two that are kept. */
void drop_anchor(Solver *solver);
void return_to_anchor(Solver *solver);

/* Adds the time, and advice that ends in a step, to the cause in `error`. */
StrakeStatus explain_failure(const Solver *solver, const char *advice, double step,
                             StrakeError *error);

StrakeStatus fixed_step(Solver *solver, double stop, StrakeError *error);

#endif

/* Tries a step, and then moves on or goes back. */
#include "solver/control.h"

#include "dg/shocks/added_viscosity.h"

#include <math.h>
#include <string.h>

/* Some traces of a thin triangle lift nothing into the mixed method's gradient, so only the weak
 * S_d holds them, and across a jump in velocity they have no physical solution at any step. HDG-IP
 * has the same unknowns and stands in until the jump has diffused. */
StrakeStatus attempt_step(Solver *solver, double step, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  Stepper *stepper = &solver->stepper;
  if (space_allow_mixed(solver->space, progress->steps >= progress->primal_until))
    stepper_restart(stepper);
  const StrakeStatus status = stepper_attempt(stepper, progress->time, step, error);
  if (status != STRAKE_FLOW_FAILED || !stepper->implicit_failed || !solver->space->mixed) {
    return status;
  }
  const long before = progress->primal_until;
  progress->primal_until = 2 * progress->steps + CALM_AFTER_FAILURE;
  const StrakeStatus instead = attempt_step(solver, step, error);
  if (instead != STRAKE_OK) progress->primal_until = before; /* the step was at fault */
  return instead;
}

void move_clock(SolverProgress *progress, double step, double stop) {
  const bool lands = stop - progress->time <= step * (1 + LANDING);
  progress->time = lands ? stop : fmin(progress->time + step, stop);
  progress->step = step;
  progress->steps++;
}

void drop_anchor(Solver *solver) {
  Anchor *anchors = solver->anchors;
  if (anchors[0].held && anchors[0].progress.steps == solver->progress.steps) return;
  Lanes *spare = anchors[1].state;
  anchors[1] = anchors[0];
  anchors[0] = (Anchor){true, solver->progress, spare};
  const Lanes *state = stepper_state(&solver->stepper);
#pragma omp parallel for num_threads(solver->spatial.sweep[EXPLICIT].threads)
  for (size_t i = 0; i < solver->space->owned_size; i++) spare[i] = state[i];
}

void return_to_anchor(Solver *solver) {
  Anchor *anchors = solver->anchors;
  if (anchors[1].held) {
    const Anchor newer = anchors[0];
    anchors[0] = anchors[1];
    anchors[1] = (Anchor){.state = newer.state};
  }
  if (!anchors[0].held) return;
  solver->progress.time = anchors[0].progress.time;
  solver->progress.steps = anchors[0].progress.steps;
  memcpy(stepper_state(&solver->stepper), anchors[0].state,
         solver->space->owned_size * sizeof(Lanes));
  added_viscosity_hold(solver->space, stepper_state(&solver->stepper));
}

StrakeStatus explain_failure(const Solver *solver, const char *advice, double step,
                             StrakeError *error) {
  if (!error) return STRAKE_FLOW_FAILED;
  const StrakeError cause = *error;
  return FAIL(error, STRAKE_FLOW_FAILED, "at time %.9g (step %ld): %s; %s %.3g",
              solver->progress.time, solver->progress.steps + 1, cause.message, advice, step);
}

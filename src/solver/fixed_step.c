/* A step that the case gives. It has no recovery but the advice of a better one. */
#include "solver/control.h"

#include "solver/capturing.h"

#include <math.h>

/* Lines have no iteration that could find its way from an impulsive start to the end of a long
 * step, so the first is taken in parts that grow with the time since. */
static StrakeStatus take_in_parts(Solver *solver, double step, StrakeError *error) {
  static const double GROWTH = 1.4;
  const double first = solver->planning.plan.explicit_step;
  const int parts = (int)fmax(0, ceil(log(step / first) / log(GROWTH)));
  StrakeStatus status = STRAKE_OK;
  drop_anchor(solver);
  double time = 0;
  for (int left = parts; left >= 0 && status == STRAKE_OK; left--) {
    const double next = step * pow(GROWTH, -left);
    status = stepper_step(&solver->stepper, time, next - time, error);
    time = next;
  }
  if (status != STRAKE_OK) return_to_anchor(solver);
  return status;
}

static StrakeStatus take_fixed_step(Solver *solver, double step, StrakeError *error) {
  const Plan *plan = &solver->planning.plan;
  if (solver->progress.time == 0 && plan->impulse > 0 && plan_has_lines(plan)) {
    return take_in_parts(solver, step, error);
  }
  TRY(attempt_step(solver, step, error));
  stepper_accept(&solver->stepper);
  return STRAKE_OK;
}

/* With positivity kept, an unstable step would not fail but give noise. */
static StrakeStatus check_against_shocks(Solver *solver, double step, StrakeError *error) {
  static const double CAUTION_OF_ESTIMATE = 1.3;
  const double limit = step_estimate_at_shocks(&solver->planning.estimate, solver->space,
                                               stepper_state(&solver->stepper));
  if (step <= CAUTION_OF_ESTIMATE * limit) return STRAKE_OK;
  error_write(error, STRAKE_FLOW_FAILED,
              "the step is past the stability limit of the cells that capture shocks");
  return explain_failure(solver, "set [time] step to auto or below", 0.7 * limit, error);
}

StrakeStatus fixed_step(Solver *solver, double stop, StrakeError *error) {
  const double way = stop - solver->progress.time;
  const double given = solver->settings->step;
  const double step = way < given * (1 - LANDING) ? way : given;
  REQUIRE(given > INSTANT * solver->progress.time, error, STRAKE_BAD_INPUT,
          "[time] step, %g, is lost in the round-off of the time, %.17g; use a longer one", given,
          solver->progress.time);
  TRY(check_against_shocks(solver, step, error));
  StrakeStatus status = take_fixed_step(solver, step, error);
  /* Capturing would only hide the ruin that too long a step makes. */
  const double limit = solver->planning.plan.stable_limit;
  const bool may_capture = capturing_may_begin(solver) && given <= limit;
  if (status == STRAKE_FLOW_FAILED && may_capture) {
    capturing_begin(solver, error);
    return fixed_step(solver, stop, error);
  }
  if (status == STRAKE_OK) {
    move_clock(&solver->progress, step, stop);
    const bool due = is_due_for_a_look(solver->progress.steps) || solver->progress.time == stop;
    if (due && given <= limit && capturing_meets_shock(solver) && may_capture)
      capturing_begin(solver, NULL);
  }
  if (status != STRAKE_FLOW_FAILED) return status;
  solver->effort.rejected_steps++;
  /* The last state may be on its way to ruin, so the advice comes from the initial one. */
  if (given > limit) {
    return explain_failure(
        solver, "the step is past the stability limit: set [time] step to auto or at most",
        STEP_SAFETY * limit, error);
  }
  return explain_failure(
      solver,
      "the step may be too long for this flow, or the mesh too coarse: set [time] step "
      "to auto or about",
      0.25 * given, error);
}

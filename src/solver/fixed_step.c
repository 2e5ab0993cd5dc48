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

static double limit_at_shocks(const Solver *solver) {
  return STEP_SAFETY * step_estimate_at_shocks(&solver->planning.estimate, solver->space,
                                               stepper_state(&solver->stepper));
}

/* Added viscosity shortens the stable step, and with positivity kept, an unstable one would give
 * noise and not fail. So the step is taken in as many parts as the shocks need. */
static StrakeStatus take_past_shocks(Solver *solver, double step, StrakeError *error) {
  static const double LEAST_SHARE = 1e-4;
  solver->anchors[0].held = solver->anchors[1].held = false;
  drop_anchor(solver);
  double longest = step;
  for (double left = step; left > 0;) {
    const double parts = fmax(1, ceil(left / fmin(longest, limit_at_shocks(solver)) - LANDING));
    const StrakeStatus status =
        stepper_step(&solver->stepper, solver->progress.time + (step - left), left / parts, error);
    if (status == STRAKE_OK) {
      left = parts == 1 ? 0 : left - left / parts;
      longest *= 1.2;
      continue;
    }
    longest = 0.25 * left / parts;
    if (status == STRAKE_FLOW_FAILED && longest > LEAST_SHARE * step) continue;
    return_to_anchor(solver);
    return status;
  }
  return STRAKE_OK;
}

static StrakeStatus take_fixed_step(Solver *solver, double step, StrakeError *error) {
  const Plan *plan = &solver->planning.plan;
  const bool shocked =
      solver->progress.capturing && (solver->progress.met_shock || step > limit_at_shocks(solver));
  if (shocked) return take_past_shocks(solver, step, error);
  if (solver->progress.time == 0 && plan->impulse > 0 && plan_has_lines(plan)) {
    return take_in_parts(solver, step, error);
  }
  TRY(attempt_step(solver, step, error));
  stepper_accept(&solver->stepper);
  return STRAKE_OK;
}

StrakeStatus fixed_step(Solver *solver, double stop, StrakeError *error) {
  const double way = stop - solver->progress.time;
  const double given = solver->settings->step;
  const double step = way < given * (1 - LANDING) ? way : given;
  REQUIRE(given > INSTANT * solver->progress.time, error, STRAKE_BAD_INPUT,
          "[time] step, %g, is lost in the round-off of the time, %.17g; use a longer one", given,
          solver->progress.time);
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

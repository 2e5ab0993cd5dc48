/* Chooses each automatic step, by stability and accuracy, and another when one fails. */
#include "solver/control.h"
#include "solver/accuracy.h"
#include "solver/capturing.h"
#include "split/start.h"

#include <math.h>

enum { MOST_FAILURES = 12 };

/* An impulsive start's first steps are wrong at any length, and their errors soon diffuse. */
enum { UNJUDGED_STEPS = 3 };

/* The variation that its first step will make, as a share of the impulse. */
static const double FIRST_VARIATION = 0.1;

/* Steps that accuracy sets are rungs of a ladder, so that round-off seldom changes them. */
enum { RUNGS_AN_OCTAVE = 4 };
static const double MOST_SHRINKING = 0.1;

/* By order: the fewer samples an estimate has, the likelier it is to be small by chance. */
static const double MOST_GROWTH[] = {1.2, 4, 8, 8};

/* What a factorisation costs, in steps. The cost model knows better, but depends on the linear
 * solver, and the steps should not. */
static const double FACTORISATION_STEPS = 4;

/* Below these shares of an all-explicit step and of the time, what the error sees is a jump. */
static const double SHORTEST_STEP = 1e-6;
static const double SHORTEST_SHARE_OF_TIME = 1e-12;

static bool has_implicit(const Solver *solver) {
  return solver->space->region_elements[IMPLICIT] > 0;
}

static double rung_below(const Solver *solver, double step) {
  const double unit = solver->planning.plan.explicit_step;
  return unit * exp2(floor(RUNGS_AN_OCTAVE * log2(step / unit) + 1e-6) / RUNGS_AN_OCTAVE);
}

static double shortest_step(const Solver *solver) {
  return fmax(SHORTEST_STEP * solver->planning.plan.explicit_step,
              SHORTEST_SHARE_OF_TIME * solver->progress.time);
}

static void allow(Solver *solver, double step) {
  SolverProgress *progress = &solver->progress;
  progress->allowed =
      step >= progress->target ? 0 : rung_below(solver, fmax(step, shortest_step(solver)));
  progress->changed_at = progress->steps;
}

static double aim_of(const SolverProgress *progress) {
  return progress->allowed > 0 ? fmin(progress->allowed, progress->target) : progress->target;
}

void control_begin(Solver *solver) {
  SolverProgress *progress = &solver->progress;
  solver->anchors[0].held = solver->anchors[1].held = false;
  solver->recent_failures = 0;
  if (progress->target > 0 && progress->throttle > 0 && progress->ceiling > 0) return;
  progress->target = progress->allowed = progress->last_error = progress->damping = 0;
  progress->weighed_for = progress->strayed_to = 0;
  progress->throttle = progress->ceiling = 1;
  progress->review_at = progress->changed_at = progress->steps;
  const Planning *planning = &solver->planning;
  if (progress->time == 0 && planning->plan.impulse > 0) {
    progress->variation[MOTION] = FIRST_VARIATION * planning->plan.impulse;
    progress->allowed = first_step(planning->plan.chosen.step, planning->model.duration,
                                   planning->plan.explicit_step);
  }
}

static double stable_limit(const Solver *solver) {
  return step_estimate_now(&solver->planning.estimate, solver->space,
                           stepper_state(&solver->stepper));
}

/* Each change of step costs a factorisation and the predictor's record, so with an implicit region
 * the step grows only by much, and shrinks only when it must. */
static void review_target(Solver *solver) {
  SolverProgress *progress = &solver->progress;
  const bool due = progress->steps >= progress->review_at;
  if (due && progress->target > 0)
    progress->throttle = fmin(2 * progress->throttle, progress->ceiling);
  const double limit = stable_limit(solver);
  const double cap = solver->planning.plan.step_limit;
  const double wanted = progress->throttle * fmin(STEP_SAFETY * limit, cap);
  const double most = progress->throttle * fmin(STEP_CEILING * limit, cap);
  const double worthwhile = has_implicit(solver) ? 1.1 : 1.02;
  if (progress->target > most || worthwhile * progress->target < wanted) progress->target = wanted;
  if (due) progress->review_at = progress->steps + REVIEW_EVERY;
}

/* An explicit failure has been growing for some steps, so the last state is not to be trusted.
 * At full throttle it also shows that the estimate is too bold for this flow. A step far below the
 * estimate has failed for its own length. */
static void recover(Solver *solver, double step) {
  SolverProgress *progress = &solver->progress;
  const bool explicit_failure = !solver->stepper.implicit_failed;
  const bool far_below = progress->allowed > 0 && step < 0.5 * progress->target;
  solver->failed_at = progress->steps;
  solver->recent_failures++;
  solver->effort.rejected_steps++;
  if ((explicit_failure && !far_below) || solver->recent_failures > 2) return_to_anchor(solver);
  if (far_below) {
    allow(solver, 0.25 * step);
    progress->changed_at += 2L * solver->recent_failures;
    return;
  }
  if (progress->throttle >= progress->ceiling) progress->ceiling *= explicit_failure ? 0.85 : 0.92;
  progress->throttle *= 0.5 * fmin(1, step / progress->target);
  progress->target = 0.5 * step;
  progress->review_at = progress->steps + CALM_AFTER_FAILURE;
}

/* Equal steps to the stop. Round-off in the time must not make them differ. */
static double automatic_step(const SolverProgress *progress, double stop) {
  const double way = stop - progress->time;
  if (!isfinite(way)) return aim_of(progress);
  const double count = fmax(1, ceil(way / aim_of(progress) - LANDING));
  const double step = way / count;
  return fabs(step - progress->step) * count <= 0.5 * LANDING * step ? progress->step : step;
}

/* Whether a longer step would by now have paid for its factorisation, had it come at the last
 * change. That is the dead band. */
static bool is_worth_growing(const Solver *solver, double next) {
  const SolverProgress *progress = &solver->progress;
  const double held = (double)(progress->steps + 1 - progress->changed_at);
  const double price = has_implicit(solver) ? FACTORISATION_STEPS : 0;
  const double longer = next >= progress->target ? progress->target : rung_below(solver, next);
  if (longer == aim_of(progress)) return next >= progress->target;
  return held > 0 && (longer / aim_of(progress) - 1) * held > price;
}

/* Sources and boundary values that change in time could hide their own errors there. */
static bool is_first_moment(const Solver *solver) {
  const Problem *problem = solver->inputs.problem;
  bool unsteady = problem_has_unsteady_sources(problem);
  for (int b = 0; b < problem->boundary_count; b++)
    unsteady = unsteady || problem->boundaries[b].values.unsteady;
  return solver->planning.plan.impulse > 0 && solver->progress.steps < UNJUDGED_STEPS && !unsteady;
}

/* Decides on a step that has not failed, and on the length of the next. */
static StrakeStatus judge(Solver *solver, double step, bool *accepted, double *accurate,
                          StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  const double wanted = progress->allowed > 0 ? ACCURACY_MARGIN * progress->target : step;
  TRY(accuracy_judge(solver, step, wanted, accurate, error));
  const bool judged = !is_first_moment(solver) && step > shortest_step(solver) * (1 + 2 * LANDING);
  const double most_growth = MOST_GROWTH[solver->stepper.tableau->order - 1];
  const double next = fmin(*accurate / ACCURACY_MARGIN, most_growth * aim_of(progress));
  *accepted = !judged || step <= REJECTED_EXCESS * *accurate;
  if (judged && *accurate < step) {
    allow(solver, fmax(next, MOST_SHRINKING * step));
    /* A later rejection may mean an instability, which the error shows only once it has grown. */
    progress->changed_at += *accepted || progress->steps == 0 ? 1 : REVIEW_EVERY;
  } else if (progress->allowed > 0 && is_worth_growing(solver, next)) {
    allow(solver, next);
    progress->changed_at++;
  }
  return STRAKE_OK;
}

static void review(Solver *solver) {
  review_target(solver);
  accuracy_review(solver);
  drop_anchor(solver);
}

/* Takes the steps since the older anchor again, with shocks captured and the full step. */
static StrakeStatus capture_from_anchor(Solver *solver, const StrakeError *cause,
                                        StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  return_to_anchor(solver);
  capturing_begin(solver, cause);
  progress->target = 0;
  control_begin(solver);
  if (progress->met_shock) TRY(replan_for_shocks(solver, error));
  review(solver);
  return STRAKE_OK;
}

/* Newton's method needs a physical stage, and ahead of a strong shock finds one only at steps that
 * explicit cells could far exceed. They take over for a while, and longer each time. */
static StrakeStatus go_explicit(Solver *solver, double step, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  progress->explicit_until = 2 * progress->steps + CALM_AFTER_FAILURE;
  TRY(replan_for(solver, step, error));
  control_begin(solver);
  progress->weighed_for = step;
  review(solver);
  return STRAKE_OK;
}

/* The added viscosity changes with every step, and a shock's speed can too. */
static void follow_shocks(Solver *solver) {
  SolverProgress *progress = &solver->progress;
  const double limit =
      progress->throttle * step_estimate_at_shocks(&solver->planning.estimate, solver->space,
                                                   stepper_state(&solver->stepper));
  if (progress->target > STEP_CEILING * limit) progress->target = STEP_SAFETY * limit;
}

static StrakeStatus look_at_plan(Solver *solver, double accurate, StrakeError *error) {
  if (!is_due_for_a_look(solver->progress.steps)) return STRAKE_OK;
  TRY(replan_if_due(solver, rung_below(solver, accurate / ACCURACY_MARGIN), error));
  if (solver->progress.target == 0) review(solver);
  return STRAKE_OK;
}

/* Prepares another attempt, or gives up. */
static StrakeStatus answer_failure(Solver *solver, double step, StrakeError *error) {
  const SolverProgress *progress = &solver->progress;
  const double explicit_step = solver->planning.plan.explicit_step;
  const bool of_newton = solver->stepper.implicit_failed;
  const bool hopeless = solver->recent_failures >= MOST_FAILURES || progress->ceiling < 1e-3 ||
                        step < 1e-4 * explicit_step;
  const bool slow = of_newton && solver->recent_failures > 0 && step < 0.25 * explicit_step;
  if (hopeless && capturing_may_begin(solver)) return capture_from_anchor(solver, error, error);
  if (progress->capturing && of_newton && (slow || hopeless))
    return go_explicit(solver, fmin(step, 0.25 * explicit_step), error);
  if (!hopeless) {
    recover(solver, step);
    return STRAKE_OK;
  }
  return explain_failure(
      solver,
      progress->capturing
          ? "check the boundaries and sources near there, or refine the mesh; neither shock "
            "capturing nor a smaller step helped, down to"
          : "shocks or too coarse a mesh do this, so set [space] shock_capturing = auto, or "
            "refine the mesh there; a smaller step did not help, down to",
      step, error);
}

static StrakeStatus chosen_step(Solver *solver, double stop, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  if (progress->steps % REVIEW_EVERY == 0 || progress->target == 0) review(solver);
  if (progress->steps > solver->failed_at + CALM_AFTER_FAILURE) solver->recent_failures = 0;
  for (;;) {
    follow_shocks(solver);
    const double step = automatic_step(progress, stop);
    bool accepted = false;
    double accurate = 0;
    accuracy_prepare(solver, step);
    StrakeStatus status = attempt_step(solver, step, error);
    if (status == STRAKE_OK) status = judge(solver, step, &accepted, &accurate, error);
    if (accepted) {
      stepper_accept(&solver->stepper);
      move_clock(progress, step, stop);
      const bool due = is_due_for_a_look(progress->steps) || progress->time == stop;
      if (!due || !capturing_meets_shock(solver) || !capturing_may_begin(solver))
        return look_at_plan(solver, accurate, error);
      TRY(capture_from_anchor(solver, NULL, error));
      continue;
    }
    if (status == STRAKE_OK) {
      stepper_reject(&solver->stepper);
      solver->effort.rejected_steps++;
      continue;
    }
    if (status != STRAKE_FLOW_FAILED) return status;
    TRY(answer_failure(solver, step, error));
  }
}

StrakeStatus control_step(Solver *solver, double stop, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  REQUIRE(stop > progress->time, error, STRAKE_BAD_INPUT,
          "the flow is already at time %g, so it cannot step to %g", progress->time, stop);
  const double way = stop - progress->time;
  if (way <= INSTANT * fmax(progress->time, solver->planning.plan.explicit_step)) {
    move_clock(progress, way, stop);
    return STRAKE_OK;
  }
  solver->stepper.estimating = solver->settings->step == 0;
  return solver->settings->step > 0 ? fixed_step(solver, stop, error)
                                    : chosen_step(solver, stop, error);
}

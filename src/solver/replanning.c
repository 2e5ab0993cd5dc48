/* A plan counts on a step that the flow may not allow. The region is then too large. */
#include "solver/parts.h"

#include "split/shock_forecast.h"

#include <math.h>

/* How far the accurate step may fall below the forecast, or rise above it, before it counts. */
static const double FAR_BELOW = 0.5;
static const double FAR_ABOVE = 3;

/* A step that has grown this much between two looks is still leaving its start. */
static const double STILL_GROWING = 1.3;

/* While fewer steps than these span the time since an impulsive start, the step grows with it. */
static const double START_SPAN_STEPS = 64;

/* The most that a new plan may cost, as a share of the present one. */
static const double WORTH_CHANGING = 0.8;

static bool can_replan(const Solver *solver) {
  const SolverSettings *settings = solver->settings;
  return !settings->implicit && settings->step == 0 && solver->first_choice.implicit_elements > 0;
}

static bool is_starting(const Solver *solver, double accurate_step) {
  return solver->planning.plan.impulse > 0 &&
         START_SPAN_STEPS * accurate_step > solver->progress.time;
}

static double cost_of(const Planning *planning, double accurate_step) {
  const double step = fmin(planning->plan.chosen.step, accurate_step);
  return step_cost(&planning->model, &planning->plan.cost, step) / step;
}

static StrakeStatus replan(Solver *solver, double planned_for, bool in_any_case,
                           StrakeError *error) {
  const SplitOption *first = planned_for > 0 ? &solver->first_choice : NULL;
  Planning planning;
  const StrakeStatus status = make_planning(
      &solver->inputs, solver->settings, first, planned_for,
      first && solver->progress.capturing && solver->progress.met_shock, &planning, error);
  const bool wanted = status == STRAKE_OK &&
                      (in_any_case || cost_of(&planning, planned_for) <
                                          WORTH_CHANGING * cost_of(&solver->planning, planned_for));
  if (!wanted) {
    arena_release(&planning.arena);
    return status;
  }
  TRY(solver_adopt(solver, &planning, error));
  solver->progress.planned_for = planned_for;
  solver->progress.target = 0;
  stepper_restart(&solver->stepper);
  return STRAKE_OK;
}

StrakeStatus replan_for(Solver *solver, double planned_for, StrakeError *error) {
  const bool explicit_for_now = solver->settings->step == 0 &&
                                solver->first_choice.implicit_elements > 0 &&
                                (solver->progress.capturing || solver->progress.planned_for > 0) &&
                                planned_for < solver->planning.plan.explicit_step;
  if (planned_for == solver->progress.planned_for || !(can_replan(solver) || explicit_for_now))
    return STRAKE_OK;
  return replan(solver, planned_for, true, error);
}

StrakeStatus replan_for_shocks(Solver *solver, StrakeError *error) {
  if (!can_replan(solver)) return STRAKE_OK;
  double step;
  TRY(step_of_shocks(&solver->planning.estimate, &step, error));
  solver->planning.model.shocks = true;
  solver->progress.weighed_for = fmin(step, solver->first_choice.step);
  return replan(solver, solver->progress.weighed_for, false, error);
}

StrakeStatus replan_if_due(Solver *solver, double accurate_step, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  if (progress->steps < progress->explicit_until) return STRAKE_OK;
  if (!can_replan(solver)) return replan_for(solver, 0, error);
  const double first = solver->first_choice.step;
  const double forecast = progress->weighed_for > 0 ? progress->weighed_for : first;
  const double wanted = fmin(accurate_step, first);
  const double before = progress->strayed_to;
  const bool falls_short = wanted < FAR_BELOW * forecast && !is_starting(solver, wanted);
  const bool strays = falls_short || wanted > FAR_ABOVE * forecast;
  progress->strayed_to = strays ? wanted : 0;
  if (!strays || before == 0 || wanted > STILL_GROWING * before) return STRAKE_OK;
  progress->strayed_to = 0;
  progress->weighed_for = fmax(wanted, before);
  return replan(solver, progress->weighed_for, false, error);
}

#include "base/clock.h"
#include "dg/outlets.h"
#include "dg/shocks/positivity.h"
#include "dg/state.h"
#include "dg/wall_loads.h"
#include "solver/capturing.h"

#include <math.h>
#include <string.h>

const SolverProgress *solver_progress(const Solver *solver) {
  return &solver->progress;
}

const Effort *solver_effort(const Solver *solver) {
  return &solver->effort;
}

const Plan *solver_get_plan(const Solver *solver) {
  return &solver->planning.plan;
}

const bool *solver_implicit_flags(const Solver *solver) {
  return solver->implicit;
}

bool solver_converged(const Solver *solver) {
  return solver->converged;
}

StrakeStatus solver_step(Solver *solver, double stop, StrakeError *error) {
  const double start = clock_seconds();
  const StrakeStatus status =
      solver->settings->steady ? steady_iterate(solver, error) : control_step(solver, stop, error);
  solver->effort.stepping_seconds += clock_seconds() - start;
  return status;
}

void solver_read_element(const Solver *solver, int element, double *coefficients) {
  state_read(solver->space, stepper_state(&solver->stepper), element, coefficients);
}

void solver_write_element(Solver *solver, int element, const double *coefficients) {
  state_write(solver->space, stepper_state(&solver->stepper), element, coefficients);
  solver->outlets_known = false;
}

int solver_read_outlets(const Solver *solver, int element, double *values) {
  return outlets_read(solver->space, stepper_state(&solver->stepper), element, values);
}

int solver_write_outlets(Solver *solver, int element, const double *values) {
  solver->outlets_known = true;
  return outlets_write(solver->space, stepper_state(&solver->stepper), element, values);
}

void solver_project(Solver *solver, const Field *conserved) {
  state_project(solver->space, conserved, stepper_state(&solver->stepper));
  solver->projected = true;
  solver->outlets_known = false;
}

/* A state that was stepped to must pass only the test that a step does. A projected one is checked
 * on the faces too, to refuse it before the first step fails. */
static StrakeStatus check_new_state(Solver *solver, bool *capturing, StrakeError *error) {
  Lanes *state = stepper_state(&solver->stepper);
  const bool projected = solver->projected;
  solver->projected = false;
  if (!projected && operator_is_physical(&solver->spatial, EXPLICIT, state) &&
      operator_is_physical(&solver->spatial, IMPLICIT, state)) {
    return STRAKE_OK;
  }
  if (projected && !*capturing && solver->settings->shocks == SHOCKS_AUTO)
    *capturing = state_check(solver->space, state, &solver->shock_cause) != STRAKE_OK;
  for (Region region = 0; *capturing && region < (Region)REGIONS; region++)
    positivity_restore(solver->space, region, state);
  if (state_check(solver->space, state, error) == STRAKE_OK) return STRAKE_OK;
  solver->shock_cause.status = STRAKE_OK;
  if (error) error->status = STRAKE_BAD_INPUT;
  return STRAKE_BAD_INPUT;
}

StrakeStatus solver_resume(Solver *solver, const SolverProgress *progress, const Effort *effort,
                           StrakeError *error) {
  bool capturing = capturing_is_due(solver, progress);
  /* A restart that may not capture shocks is warned of them again. */
  const bool met_shock = (progress->met_shock && capturing) || solver->planning.plan.shocks;
  TRY(check_new_state(solver, &capturing, error));
  if (!solver->outlets_known)
    outlets_start(solver->space, solver->settings->steady ? 0 : progress->time,
                  stepper_state(&solver->stepper));
  solver->outlets_known = true;
  solver->progress.capturing = capturing;
  solver->progress.met_shock = met_shock;
  TRY(replan_for(solver, progress->target > 0 ? progress->planned_for : 0, error));
  const double planned_for = solver->progress.planned_for;
  solver->progress = *progress;
  solver->progress.planned_for = planned_for;
  solver->progress.capturing = capturing;
  solver->progress.met_shock = met_shock;
  capturing_apply(solver);
  solver->effort = *effort;
  solver->converged = false;
  space_allow_mixed(solver->space, progress->steps >= progress->primal_until);
  stepper_restart(&solver->stepper);
  if (solver->settings->steady) {
    steady_begin(solver);
    return STRAKE_OK;
  }
  control_begin(solver);
  if (!solver->space->mixed) return STRAKE_OK;
  /* The mixed method's wall loads depend on the traces. */
  const double start = clock_seconds();
  const StrakeStatus status =
      stepper_settle(&solver->stepper, progress->time, solver->planning.plan.chosen.step, error);
  solver->effort.stepping_seconds += clock_seconds() - start;
  return status;
}

void solver_totals(const Solver *solver, double totals[VARIABLES]) {
  state_totals(solver->space, stepper_state(&solver->stepper), totals);
}

void solver_errors(const Solver *solver, double errors[VARIABLES]) {
  state_errors(solver->space, stepper_state(&solver->stepper), &solver->space->in.problem->exact,
               solver->settings->steady ? 0 : solver->progress.time, errors);
}

const WallPoint *solver_wall_points(Solver *solver, int *count) {
  const Problem *problem = solver->space->in.problem;
  const double time = solver->settings->steady ? 0 : solver->progress.time;
  Lanes *state = stepper_state(&solver->stepper);
  bool has_wall = false;
  for (int b = 0; b < problem->boundary_count; b++) {
    has_wall = has_wall || boundary_is_wall(problem->boundaries[b].type);
  }
  if (has_wall) {
    space_set_time(solver->space, EXPLICIT, time);
    space_set_time(solver->space, IMPLICIT, time);
    operator_update_gradient(&solver->spatial, time, state);
    wall_loads(solver->space, state, solver->spatial.gradient, solver->wall_points);
  }
  *count = solver->wall_point_count;
  return solver->wall_points;
}

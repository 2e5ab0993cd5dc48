/* The W-method's step: in each stage one residual of the whole mesh, and one solve along the lines.
 * It has its order with any Jacobian, so that is renewed only for the sake of stability. */
#include "base/clock.h"
#include "dg/state.h"
#include "time/stages.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The step is stable with a Jacobian from 0.8 to 2 times the true one. So it is kept while the step
 * and the flow in its cells change by less than these shares. */
static const double LARGEST_STEP_CHANGE = 0.02;
static const double LARGEST_DRIFT = 0.1;

/* Below this drift, even driven lines keep their Jacobian. */
static const double DRIVEN_DRIFT = 1e-4;

/* For the slope of such boundary values, as a share of the step. */
static const double TIME_SECANT = 1e-4;

StrakeStatus stepper_factor_lines(Stepper *stepper, double step, StrakeError *error) {
  KeptLines *lines = &stepper->lines;
  Space *space = stepper->spatial->space;
  const double start = clock_seconds();
  space_set_time(space, IMPLICIT, lines->made.time);
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++)
    lines->added[b] = *space->batches[b].added;
  const StrakeStatus status = ranks_agree(
      space->in.ranks,
      line_system_factor(lines->system, lines->made.state, step * stepper->weights.diagonal, error),
      error);
  lines->step = status == STRAKE_OK ? step : 0;
  stepper->effort->factorizations++;
  stepper->effort->factoring_seconds += clock_seconds() - start;
  return status;
}

/* Both samples lie inside the step, since boundary values may jump at its start. */
static StrakeStatus find_time_slope(Stepper *stepper, double time, double step,
                                    StrakeError *error) {
  KeptLines *lines = &stepper->lines;
  Lanes *state = stepper_state(stepper);
  Lanes *rates[] = {lines->solution, lines->time_slope};
  const double secant = fmax(TIME_SECANT * step, 1e3 * DBL_EPSILON * time);
  const double times[] = {time + secant, time + 2 * secant};
  for (int i = 0; i < 2; i++) {
    const Update sample = {.base = state, .drop_base = true, .rate_weight = step, .out = rates[i]};
    if (!operator_evaluate(stepper->spatial, IMPLICIT, times[i], state, &sample)) {
      return report_non_physical(stepper, state, error);
    }
  }
  for (size_t i = 0; i < stepper->spatial->space->implicit_size; i++) {
    lines->time_slope[i] = (rates[1][i] - rates[0][i]) * (step / (times[1] - times[0]));
  }
  return STRAKE_OK;
}

static StrakeStatus find_right_side(Stepper *stepper, double time, double step, int stage,
                                    StrakeError *error) {
  KeptLines *lines = &stepper->lines;
  const Space *space = stepper->spatial->space;
  if (lines->driven && stage == 0) TRY(find_time_slope(stepper, time, step, error));
  Update sum = {
      .base = stepper->stages[0], .drop_base = true, .rate_weight = step, .out = lines->solution};
  for (int m = 1; m <= stage; m++) {
    update_add_term(&sum, stepper->stages[m], stepper->weights.implicit_part[stage][m]);
  }
  if (!operator_evaluate(stepper->spatial, IMPLICIT, time + step * stepper->tableau->c[stage],
                         stepper->stages[stage], &sum)) {
    for (int i = 0; i < stage; i++) TRY(state_check(space, stepper->stages[i], error));
    return report_non_physical(stepper, stepper->stages[stage], error);
  }
  for (size_t i = 0; lines->driven && i < space->implicit_size; i++) {
    lines->solution[i] += stepper->weights.time_part[stage] * lines->time_slope[i];
  }
  return STRAKE_OK;
}

/* out = sum of part[m] D[m] + rate_weight k[stage], from the stage's solution. */
static void combine(const Stepper *stepper, int stage, const double *part, Update sum) {
  sum.base = stepper->stages[0];
  for (int m = 1; m <= stage; m++) {
    update_add_term(&sum, stepper->stages[m],
                    part[m] - sum.rate_weight * stepper->weights.implicit_part[stage][m]);
  }
  update_implicit_elements(stepper, &sum, stepper->lines.solution);
}

static StrakeStatus take_stage(Stepper *stepper, double time, double step, int stage, bool renew,
                               StrakeError *error) {
  const StageWeights *weights = &stepper->weights;
  Effort *effort = stepper->effort;
  const bool last = stage == stepper->tableau->stages - 1;
  Lanes *out = stepper->stages[last ? 1 : stage + 1];
  double start = clock_seconds();
  TRY(find_right_side(stepper, time, step, stage, error));
  effort->residual_seconds += clock_seconds() - start;
  if (renew) {
    linearisation_note(&stepper->lines.made, stepper->spatial->space, stepper_state(stepper), time);
    TRY(stepper_factor_lines(stepper, step, error));
  }
  start = clock_seconds();
  line_system_solve(stepper->lines.system, stepper->lines.solution);
  if (last && stepper->estimating) {
    combine(stepper, stage, weights->explicit_error,
            (Update){.drop_base = true,
                     .rate_weight = weights->explicit_error_rate,
                     .out = stepper->error});
  }
  combine(stepper, stage, weights->explicit_part[stage + 1],
          (Update){.rate_weight = weights->explicit_rate[stage + 1], .out = out});
  keep_implicit_positive(stepper, out);
  effort->implicit_stages++;
  effort->linear_solves++;
  effort->solve_seconds += clock_seconds() - start;
  return explicit_stage(stepper, time, step, stage + 1, out, error);
}

static StrakeStatus take_stages(Stepper *stepper, double time, double step, bool renew,
                                StrakeError *error) {
  for (int stage = 0; stage < stepper->tableau->stages; stage++) {
    TRY(take_stage(stepper, time, step, stage, renew && stage == 0, error));
  }
  stepper->trial = 1;
  if (operator_is_physical(stepper->spatial, IMPLICIT, stepper_trial(stepper))) return STRAKE_OK;
  return report_non_physical(stepper, stepper_trial(stepper), error);
}

/* The most that the added viscosity has changed a stage's matrix, as a share of it. */
static double viscosity_drift(const Stepper *stepper, double step) {
  const Space *space = stepper->spatial->space;
  if (!space->capturing) return 0;
  const double shift = 1 / (step * stepper->weights.diagonal);
  double most = 0;
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    for (int d = 0; d < DIM; d++) {
      const Lanes then = stepper->lines.added[b].rate[d], now = space->batches[b].added->rate[d];
      const Lanes drift = lanes_abs(now - then) / (shift + then);
      for (int lane = 0; lane < space->batches[b].count; lane++) most = fmax(most, drift[lane]);
    }
  }
  ranks_max(space->in.ranks, &most, 1);
  return most;
}

StrakeStatus rosenbrock_step(Stepper *stepper, double time, double step, StrakeError *error) {
  const KeptLines *lines = &stepper->lines;
  const bool old = lines->driven && fabs(time - lines->made.time) > (DRIVEN_STEPS - 0.5) * step;
  const bool renew =
      fabs(lines->step - step) > LARGEST_STEP_CHANGE * step ||
      viscosity_drift(stepper, step) > LARGEST_DRIFT ||
      linearisation_drift(&lines->made, stepper->spatial->space, stepper_state(stepper)) >
          (old ? DRIVEN_DRIFT : LARGEST_DRIFT);
  const StrakeStatus status = take_stages(stepper, time, step, renew, error);
  if (status != STRAKE_FLOW_FAILED || renew) return status;
  return take_stages(stepper, time, step, true, error);
}

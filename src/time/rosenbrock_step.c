/* The W-method's step: in each stage one residual of the whole mesh, and one solve along the lines.
 * It has its order with any Jacobian, so that is renewed only for the sake of stability. */
#include "base/clock.h"
#include "dg/state.h"
#include "operator/both_regions.h"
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

/* A stage in hand. */
typedef struct {
  Stepper *stepper;
  double time, step; /* of the whole step */
  int index;
  bool renew; /* the Jacobian */
  Lanes *out;
  StrakeStatus status; /* of the factorisation */
  StrakeError *error;
} Stage;

static Update right_side(const Stage *stage) {
  const Stepper *stepper = stage->stepper;
  Update sum = {.base = stepper->stages[0],
                .drop_base = true,
                .rate_weight = stage->step,
                .out = stepper->lines.solution};
  for (int m = 1; m <= stage->index; m++)
    update_add_term(&sum, stepper->stages[m], stepper->weights.implicit_part[stage->index][m]);
  return sum;
}

/* out = sum of part[m] D[m] + rate_weight k[stage], from the stage's solution. */
static void combine(const Stage *stage, int threads, const double *part, Update sum) {
  const Stepper *stepper = stage->stepper;
  sum.base = stepper->stages[0];
  for (int m = 1; m <= stage->index; m++) {
    update_add_term(&sum, stepper->stages[m],
                    part[m] - sum.rate_weight * stepper->weights.implicit_part[stage->index][m]);
  }
  update_implicit_elements(stepper, threads, &sum, stepper->lines.solution);
}

/* From the right side to the stage's implicit elements, and the overflow into explicit ones. */
static bool solve_stage(void *context, int threads) {
  Stage *stage = context;
  Stepper *stepper = stage->stepper;
  KeptLines *lines = &stepper->lines;
  const Space *space = stepper->spatial->space;
  const StageWeights *weights = &stepper->weights;
  for (size_t i = 0; lines->driven && i < space->implicit_size; i++)
    lines->solution[i] += weights->time_part[stage->index] * lines->time_slope[i];
  if (stage->renew) {
    linearisation_note(&lines->made, space, stepper_state(stepper), stage->time);
    stage->status = stepper_factor_lines(stepper, stage->step, stage->error);
    if (stage->status != STRAKE_OK) return false;
  }
  line_system_solve(lines->system, threads, lines->solution);
  if (stage->index == stepper->tableau->stages - 1 && stepper->estimating) {
    combine(stage, threads, weights->explicit_error,
            (Update){.drop_base = true,
                     .rate_weight = weights->explicit_error_rate,
                     .out = stepper->error});
  }
  combine(stage, threads, weights->explicit_part[stage->index + 1],
          (Update){.rate_weight = weights->explicit_rate[stage->index + 1], .out = stage->out});
  return true;
}

static BothRegions evaluate_and_solve(Stage *stage) {
  Stepper *stepper = stage->stepper;
  Effort *effort = stepper->effort;
  SideSum estimate;
  const Update of_lines = right_side(stage);
  Update of_rest = explicit_update(stepper, stage->step, stage->index + 1, stage->out, &estimate);
  of_rest.extra = line_system_overflow(stepper->lines.system);
  of_rest.extra_weight = 1 / stage->step;
  const Update *const updates[REGIONS] = {[IMPLICIT] = &of_lines, [EXPLICIT] = &of_rest};
  const Sequel solve = {stage, solve_stage, !stage->renew};
  const double factored = effort->factoring_seconds;
  const BothRegions both = operator_evaluate_both(
      stepper->spatial, stage->time + stage->step * stepper->tableau->c[stage->index],
      stepper->stages[stage->index], updates, &solve);
  effort->residual_seconds += both.seconds[IMPLICIT];
  effort->explicit_seconds += both.seconds[EXPLICIT];
  effort->solve_seconds += both.sequel_seconds - (effort->factoring_seconds - factored);
  return both;
}

static StrakeStatus take_stage(Stepper *stepper, double time, double step, int index, bool renew,
                               StrakeError *error) {
  Effort *effort = stepper->effort;
  Lanes *out = stepper->stages[index == stepper->tableau->stages - 1 ? 1 : index + 1];
  Stage stage = {stepper, time, step, index, renew, out, STRAKE_OK, error};
  if (stepper->lines.driven && index == 0) {
    const double start = clock_seconds();
    TRY(find_time_slope(stepper, time, step, error));
    effort->residual_seconds += clock_seconds() - start;
  }
  const BothRegions both = evaluate_and_solve(&stage);
  if (!both.physical[IMPLICIT]) {
    TRY(check_stages(stepper, index, out, error));
    return report_non_physical(stepper, stepper->stages[index], error);
  }
  TRY(stage.status);
  effort->implicit_stages++;
  effort->linear_solves++;
  effort->explicit_evaluations += stepper_has(stepper, EXPLICIT);
  if (!both.physical[EXPLICIT]) return report_explicit_fault(stepper, index + 1, out, error);
  const double start = clock_seconds();
  keep_implicit_positive(stepper, out);
  effort->solve_seconds += clock_seconds() - start;
  return STRAKE_OK;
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

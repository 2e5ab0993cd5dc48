#include "time/stages.h"

#include "base/clock.h"
#include "dg/shocks/positivity.h"
#include "dg/state.h"

#include <string.h>

enum { RUN = 256 };

void update_add_term(Update *update, const Lanes *term, double weight) {
  if (weight == 0) return;
  update->term[update->count] = term;
  update->weight[update->count++] = weight;
}

static int implicit_batches(const Space *space) {
  return space->region_end[IMPLICIT] - space->region_start[IMPLICIT];
}

void update_implicit_elements(const Stepper *stepper, const Update *update, const Lanes *rate) {
  const Space *space = stepper->spatial->space;
  const size_t size = space->implicit_size;
#pragma omp parallel for num_threads(space_threads_for(space, implicit_batches(space)))
  for (size_t start = 0; start < size; start += RUN) {
    update_run(update, start, size - start < RUN ? (int)(size - start) : RUN,
               (rate ? rate : update->base) + start);
  }
}

void keep_implicit_positive(const Stepper *stepper, Lanes *stage) {
  const Space *space = stepper->spatial->space;
  if (space->capturing) positivity_restore(space, IMPLICIT, stage);
}

StrakeStatus explicit_stage(Stepper *stepper, double time, double step, int row, Lanes *out,
                            StrakeError *error) {
  if (!stepper_has(stepper, EXPLICIT)) return STRAKE_OK;
  const Space *space = stepper->spatial->space;
  const StageWeights *weights = &stepper->weights;
  const double start = clock_seconds();
  const bool last = row == explicit_evaluations_per_step(stepper->tableau);
  const bool estimating = last && stepper->estimating;
  Lanes *stage = stepper->stages[row - 1];
  SideSum estimate = {.rate_weight = step * weights->explicit_error_rate,
                      .squares = stepper->squares};
  Update update = {.base = stepper->stages[0],
                   .rate_weight = step * weights->explicit_rate[row],
                   .out = out,
                   .extra =
                       stepper->lines.system ? line_system_overflow(stepper->lines.system) : NULL,
                   .extra_weight = 1 / step,
                   .side_sum = estimating ? &estimate : NULL,
                   .keep_positive = space->capturing,
                   .check_out = last};
  for (int m = 1; m < row; m++) {
    if (weights->explicit_part[row][m] == 0 && !estimating) continue;
    estimate.weight[update.count] = weights->explicit_error[m];
    update.term[update.count] = stepper->stages[m];
    update.weight[update.count++] = weights->explicit_part[row][m];
  }
  const bool physical = operator_evaluate(
      stepper->spatial, EXPLICIT, time + step * stepper->tableau->c[row - 1], stage, &update);
  stepper->effort->explicit_evaluations++;
  stepper->effort->explicit_seconds += clock_seconds() - start;
  if (physical) return STRAKE_OK;
  /* A fault on a face shows only as NaN in the next stage: name the earliest. */
  for (int i = 0; i < row; i++) {
    if (stepper->stages[i] != out) TRY(state_check(space, stepper->stages[i], error));
  }
  memcpy(out, stage, space->unknown_size * sizeof *out);
  TRY(state_check(space, out, error));
  return FAIL(error, STRAKE_FLOW_FAILED, "the flow is non-physical in the explicit region");
}

StrakeStatus report_non_physical(const Stepper *stepper, const Lanes *state, StrakeError *error) {
  TRY(state_check(stepper->spatial->space, state, error));
  return FAIL(error, STRAKE_FLOW_FAILED, "the flow is non-physical in the implicit region");
}

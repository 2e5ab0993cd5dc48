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

static int update_threads(const Space *space, int most) {
  const int batches = space->region_end[IMPLICIT] - space->region_start[IMPLICIT];
  return space_threads_for(space, batches) > 1 ? most : 1;
}

void update_implicit_elements(const Stepper *stepper, int threads, const Update *update,
                              const Lanes *rate) {
  const Space *space = stepper->spatial->space;
  const size_t size = space->implicit_size;
#pragma omp parallel for num_threads(update_threads(space, threads))
  for (size_t start = 0; start < size; start += RUN) {
    update_run(update, start, size - start < RUN ? (int)(size - start) : RUN,
               (rate ? rate : update->base) + start);
  }
}

void keep_implicit_positive(const Stepper *stepper, Lanes *stage) {
  const Space *space = stepper->spatial->space;
  if (space->capturing) positivity_restore(space, IMPLICIT, stage);
}

Update explicit_update(const Stepper *stepper, double step, int row, Lanes *out,
                       SideSum *estimate) {
  const StageWeights *weights = &stepper->weights;
  const bool last = row == explicit_evaluations_per_step(stepper->tableau);
  const bool estimating = last && stepper->estimating;
  *estimate =
      (SideSum){.rate_weight = step * weights->explicit_error_rate, .squares = stepper->squares};
  Update update = {.base = stepper->stages[0],
                   .rate_weight = step * weights->explicit_rate[row],
                   .side_sum = estimating ? estimate : NULL,
                   .keep_positive = stepper->spatial->space->capturing,
                   .check_out = last};
  update.out = out;
  for (int m = 1; m < row; m++) {
    if (weights->explicit_part[row][m] == 0 && !estimating) continue;
    estimate->weight[update.count] = weights->explicit_error[m];
    update.term[update.count] = stepper->stages[m];
    update.weight[update.count++] = weights->explicit_part[row][m];
  }
  return update;
}

StrakeStatus explicit_stage(Stepper *stepper, double time, double step, int row, Lanes *out,
                            StrakeError *error) {
  if (!stepper_has(stepper, EXPLICIT)) return STRAKE_OK;
  const double start = clock_seconds();
  SideSum estimate;
  const Update update = explicit_update(stepper, step, row, out, &estimate);
  const bool physical =
      operator_evaluate(stepper->spatial, EXPLICIT, time + step * stepper->tableau->c[row - 1],
                        stepper->stages[row - 1], &update);
  stepper->effort->explicit_evaluations++;
  stepper->effort->explicit_seconds += clock_seconds() - start;
  return physical ? STRAKE_OK : report_explicit_fault(stepper, row, out, error);
}

StrakeStatus check_stages(const Stepper *stepper, int count, const Lanes *out, StrakeError *error) {
  for (int i = 0; i < count; i++) {
    if (stepper->stages[i] != out)
      TRY(state_check(stepper->spatial->space, stepper->stages[i], error));
  }
  return STRAKE_OK;
}

StrakeStatus report_explicit_fault(const Stepper *stepper, int row, Lanes *out,
                                   StrakeError *error) {
  const Space *space = stepper->spatial->space;
  TRY(check_stages(stepper, row, out, error));
  memcpy(out, stepper->stages[row - 1], space->unknown_size * sizeof *out);
  TRY(state_check(space, out, error));
  return FAIL(error, STRAKE_FLOW_FAILED, "the flow is non-physical in the explicit region");
}

StrakeStatus report_non_physical(const Stepper *stepper, const Lanes *state, StrakeError *error) {
  TRY(state_check(stepper->spatial->space, state, error));
  return FAIL(error, STRAKE_FLOW_FAILED, "the flow is non-physical in the implicit region");
}

/* The additive Runge-Kutta step: in each stage the explicit elements, then Newton's method. */
#include "base/clock.h"
#include "time/stages.h"

#include <string.h>

/* Above this tolerance the predictor looks back less far, and so magnifies errors less. */
static const double ROUGH_TOLERANCE = 1e-9;
enum { ROUGH_DEPTH = 2 };

static StrakeStatus enter_residual(Stepper *stepper, double time, Update equation, double weight,
                                   Lanes *stage, StrakeError *error) {
  Newton *newton = stepper->newton;
  if (!newton->settings.loose || newton->error_left <= NEGLIGIBLE_ERROR) return STRAKE_OK;
  equation.equalise = true;
  if (!newton_residual(newton, time, equation, stage)) {
    return report_non_physical(stepper, stage, error);
  }
  ledger_enter(&stepper->ledger, weight, newton->residual);
  return STRAKE_OK;
}

static StrakeStatus implicit_stage(Stepper *stepper, double time, double step, int stage,
                                   StrakeError *error) {
  const double start = clock_seconds();
  const double shift = 1 / (step * stepper->weights.diagonal);
  const double *part = stepper->weights.implicit_part[stage];
  Update equation = {0};
  double rest = 1;
  for (int m = 0; m < stage; m++) {
    update_add_term(&equation, m == 0 ? stepper->first_rate : stepper->stages[m], shift * part[m]);
    rest -= part[m];
  }
  update_add_term(&equation, stepper->stages[0], shift * rest);
  predictor_guess(&stepper->predictor, step, stepper->stages, stage);
  stepper->effort->implicit_stages++;
  stepper->effort->residual_seconds += clock_seconds() - start;
  time += step * stepper->tableau->c[stage];
  TRY(newton_solve(stepper->newton, time, equation, shift, stepper->stages[stage],
                   stepper->stages[stage - 1], error));
  return enter_residual(stepper, time, equation, step * stepper->tableau->implicit_b[stage],
                        stepper->stages[stage], error);
}

static StrakeStatus find_first_rate(Stepper *stepper, double time, double step,
                                    StrakeError *error) {
  const double start = clock_seconds();
  Lanes *state = stepper_state(stepper);
  const Update update = {
      .base = state, .rate_weight = step, .out = stepper->first_rate, .equalise = true};
  const bool physical = operator_evaluate(stepper->spatial, IMPLICIT, time, state, &update);
  stepper->effort->residual_seconds += clock_seconds() - start;
  return physical ? STRAKE_OK : report_non_physical(stepper, state, error);
}

static StrakeStatus review_stages(Stepper *stepper, double step, StrakeError *error) {
  const double start = clock_seconds();
  const int last = stepper->tableau->stages - 1;
  if (!operator_is_physical(stepper->spatial, IMPLICIT, stepper->stages[last])) {
    return report_non_physical(stepper, stepper->stages[last], error);
  }
  if (!stepper->newton->settings.fresh) predictor_learn(&stepper->predictor, step, stepper->stages);
  if (stepper->estimating) {
    Update sum = {.base = stepper->stages[0], .drop_base = true, .out = stepper->error};
    for (int m = 0; m <= last; m++) {
      update_add_term(&sum, m == 0 ? stepper->first_rate : stepper->stages[m],
                      stepper->weights.implicit_error[m]);
    }
    update_implicit_elements(stepper, stepper->spatial->space->in.threads, &sum, NULL);
  }
  stepper->effort->residual_seconds += clock_seconds() - start;
  return STRAKE_OK;
}

static StrakeStatus of_implicit_region(Stepper *stepper, StrakeStatus status) {
  stepper->implicit_failed = status != STRAKE_OK;
  return status;
}

StrakeStatus additive_step(Stepper *stepper, double time, double step, StrakeError *error) {
  const bool implicit = stepper_has(stepper, IMPLICIT);
  const bool ends_on_last = stepper->weights.ends_on_last_stage || !stepper_has(stepper, EXPLICIT);
  const int last = stepper->tableau->stages - 1;
  Lanes **stages = stepper->stages;
  ledger_clear(&stepper->ledger);
  const NewtonSettings *settings = &stepper->newton->settings;
  const bool rough = settings->loose && settings->tolerance > ROUGH_TOLERANCE;
  stepper->predictor.depth = rough ? ROUGH_DEPTH : FIRST_STAGE_RECORDS;
  TRY(stepper_settle(stepper, time, step, error));
  if (implicit && stepper->first_rate) {
    TRY(of_implicit_region(stepper, find_first_rate(stepper, time, step, error)));
  }
  for (int i = 1; i <= last; i++) {
    TRY(explicit_stage(stepper, time, step, i, stages[i], error));
    if (implicit) TRY(of_implicit_region(stepper, implicit_stage(stepper, time, step, i, error)));
  }
  if (implicit) TRY(of_implicit_region(stepper, review_stages(stepper, step, error)));
  /* Stage 1 is still in cache when it is read for the last time, so the new state replaces it. */
  stepper->trial = ends_on_last ? last : 1;
  if (!ends_on_last) {
    TRY(explicit_stage(stepper, time, step, last + 1, stages[1], error));
    memcpy(stages[1], stages[last], stepper->spatial->space->unknown_size * sizeof(Lanes));
  }
  ledger_repay(&stepper->ledger, stages[stepper->trial]);
  if (implicit) keep_implicit_positive(stepper, stages[stepper->trial]);
  return STRAKE_OK;
}

#include "base/clock.h"
#include "dg/outlets.h"
#include "dg/shocks/added_viscosity.h"
#include "time/stages.h"

#include <string.h>

static bool implicit_boundaries_change(const Space *space) {
  const Mesh *mesh = space->in.mesh;
  const Problem *problem = space->in.problem;
  for (int f = 0; f < mesh->face_count; f++) {
    if (mesh->faces[f].element[1] >= 0 || !space->in.implicit[mesh->faces[f].element[0]]) continue;
    if (problem->boundaries[problem->face_boundary[f]].values.unsteady) return true;
  }
  return false;
}

static StrakeStatus take_room_for_lines(Arena *arena, const Space *space, KeptLines *lines,
                                        StrakeError *error) {
  ALLOCATE(arena, lines->made.state, space->state_size, error);
  ALLOCATE(arena, lines->added, space->batch_count, error);
  ALLOCATE(arena, lines->solution, space->implicit_size, error);
  return STRAKE_OK;
}

StrakeStatus stepper_create(Arena *arena, Operator *spatial, Newton *newton, LineSystem *lines,
                            Effort *effort, const Tableau *tableau, Stepper *stepper,
                            StrakeError *error) {
  const Space *space = spatial->space;
  *stepper = (Stepper){.spatial = spatial,
                       .newton = newton,
                       .effort = effort,
                       .tableau = tableau,
                       .weights = stage_weights(tableau),
                       .lines.system = lines};
  /* Staggered, so that the same entry of each stage falls in a different set of the cache. */
  const size_t distance = (space->state_size + 63) / 64 * 64 + 11;
  ALLOCATE(arena, stepper->stages[0], tableau->stages * distance, error);
  for (int i = 1; i < tableau->stages; i++) stepper->stages[i] = stepper->stages[i - 1] + distance;
  ALLOCATE(arena, stepper->error, space->unknown_size, error);
  ALLOCATE(arena, stepper->squares, space->batch_count, error);
  if (lines) return take_room_for_lines(arena, space, &stepper->lines, error);
  if (stepper->weights.uses_first_rate) {
    ALLOCATE(arena, stepper->first_rate, space->unknown_size, error);
  }
  return predictor_create(arena, space->unknown_size, tableau, space->in.threads,
                          &stepper->predictor, error);
}

StrakeStatus stepper_connect(Arena *arena, Stepper *stepper, StrakeError *error) {
  const Space *space = stepper->spatial->space;
  KeptLines *lines = &stepper->lines;
  if (stepper->newton->settings.loose) return ledger_create(arena, space, &stepper->ledger, error);
  if (!lines->system) return STRAKE_OK;
  double driven = implicit_boundaries_change(space);
  ranks_max(space->in.ranks, &driven, 1);
  lines->driven = driven > 0;
  if (lines->driven)
    ALLOCATE_AGREED(space->in.ranks, arena, lines->time_slope, space->implicit_size, error);
  return STRAKE_OK;
}

void stepper_restart(Stepper *stepper) {
  const Space *space = stepper->spatial->space;
  operator_guess_traces(stepper->spatial, stepper_state(stepper));
  added_viscosity_hold(space, stepper_state(stepper));
  predictor_forget(&stepper->predictor);
  newton_forget(stepper->newton);
  stepper->lines.step = 0;
  /* Otherwise the traces are only ever a first guess. */
  const bool traces_matter = space->mixed || stepper->weights.uses_first_rate;
  stepper->settled = !stepper_has(stepper, IMPLICIT) ||
                     !formulation_has_traces(space->in.method.formulation) || !traces_matter;
}

StrakeStatus stepper_settle(Stepper *stepper, double time, double step, StrakeError *error) {
  if (stepper->settled) return STRAKE_OK;
  const Space *space = stepper->spatial->space;
  Lanes *state = stepper_state(stepper);
  Lanes *trial = stepper->stages[1];
  /* An implicit stage so short that only the traces move. */
  const double shift = 1e16 / step;
  const Update equation = {.count = 1, .term = {state}, .weight = {shift}};
  memcpy(trial, state, space->state_size * sizeof *state);
  const Precision precision = stepper->newton->precision;
  const StrakeStatus status =
      newton_solve(stepper->newton, time, equation, shift, trial, NULL, error);
  stepper->newton->precision = precision;
  stepper->settled = true;
  /* Over a jump the equations may have no physical root; the mean of the sides then stays. */
  if (status != STRAKE_OK) return status == STRAKE_FLOW_FAILED ? STRAKE_OK : status;
  memcpy(state + space->implicit_size, trial + space->implicit_size,
         (space->unknown_size - space->implicit_size) * sizeof *state);
  return STRAKE_OK;
}

StrakeStatus stepper_attempt(Stepper *stepper, double time, double step, StrakeError *error) {
  Space *space = stepper->spatial->space;
  stepper->implicit_failed = false;
  outlets_prepare(space, step, stepper_state(stepper));
  const StrakeStatus status = stepper->lines.system ? rosenbrock_step(stepper, time, step, error)
                                                    : additive_step(stepper, time, step, error);
  if (status == STRAKE_OK) {
    outlets_advance(space, time + step, step, stepper_state(stepper),
                    stepper->stages[stepper->trial]);
  } else {
    stepper_reject(stepper);
  }
  return status;
}

void stepper_accept(Stepper *stepper) {
  Lanes *old = stepper->stages[0];
  stepper->stages[0] = stepper->stages[stepper->trial];
  stepper->stages[stepper->trial] = old;
  added_viscosity_hold(stepper->spatial->space, stepper_state(stepper));
}

void stepper_reject(Stepper *stepper) {
  predictor_forget(&stepper->predictor);
}

StrakeStatus stepper_step(Stepper *stepper, double time, double step, StrakeError *error) {
  TRY(stepper_attempt(stepper, time, step, error));
  stepper_accept(stepper);
  return STRAKE_OK;
}

Sizes stepper_error(Stepper *stepper, const double scale[VARIABLES]) {
  const Space *space = stepper->spatial->space;
  squares_of_departure(space, IMPLICIT, stepper->error, NULL, stepper->squares);
  return sizes_from_squares(space, stepper->squares, scale);
}

StrakeStatus stepper_damp_error(Stepper *stepper, StrakeError *error) {
  const Space *space = stepper->spatial->space;
  Newton *newton = stepper->newton;
  if (stepper->lines.system) {
    const double start = clock_seconds();
    line_system_solve(stepper->lines.system, space->in.threads, stepper->error);
    stepper->effort->linear_solves++;
    stepper->effort->solve_seconds += clock_seconds() - start;
    return STRAKE_OK;
  }
  for (size_t i = 0; i < space->unknown_size; i++) {
    newton->residual[i] =
        i < space->implicit_size ? newton->shift * stepper->error[i] : lanes_of(0);
    stepper->error[i] = lanes_of(0);
  }
  double size;
  return newton_correct(newton, stepper->error, &size, error);
}

/* If the assembled and condensed Jacobian is right, it undoes a difference of the whole residual:
 * the correction for F(y - v) - F(y + v) is 2 v. */
#ifndef STRAKE_TESTS_HDG_JACOBIAN_CHECK_H
#define STRAKE_TESTS_HDG_JACOBIAN_CHECK_H

#include "dg/noise.h"
#include "flow/flow.h"
#include "solver/parts.h"

/* Small, and zero in the lanes that hold nothing. */
static inline void make_direction(const Space *space, Lanes *direction) {
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    for (int i = 0; i < batch_size(space, batch) * batch->count; i++) {
      direction[batch->offset + i / batch->count][i % batch->count] = 1e-6 * noise_at(b, i);
    }
  }
  for (int f = 0; f < space->face_batch_count; f++) {
    const FaceBatch *face = &space->faces[f];
    for (int i = 0; face->kind == FACE_HYBRID && i < face->reference->block_size * face->count;
         i++) {
      direction[face->trace_offset + i / face->count][i % face->count] = 1e-6 * noise_at(99 + f, i);
    }
  }
}

static inline double largest_miss(Solver *solver, Precision precision) {
  const Space *space = solver->space;
  const double shift = 50;
  StrakeError error;
  Newton *newton = &solver->newton;
  Lanes *state = stepper_state(&solver->stepper);
  Lanes *moved = solver->stepper.stages[1];
  Lanes *direction = solver->stepper.stages[2];
  Lanes *behind = solver->stepper.stages[3];
  const Update equation = {.count = 1, .term = {state}, .weight = {shift}};
  memset(direction, 0, space->state_size * sizeof(Lanes));
  make_direction(space, direction);
  for (int sign = -1; sign <= 1; sign += 2) {
    for (size_t i = 0; i < space->state_size; i++)
      moved[i] = state[i] + (double)sign * direction[i];
    assert_true(newton_residual(newton, 0, equation, moved));
    if (sign < 0) memcpy(behind, newton->residual, space->unknown_size * sizeof(Lanes));
  }
  for (size_t i = 0; i < space->unknown_size; i++)
    newton->residual[i] = behind[i] - newton->residual[i];

  double size;
  double miss = 0;
  newton->precision = precision;
  assert_ok(newton_linearise(newton, state, shift, NULL, &error));
  assert_ok(newton_correct(newton, moved, &size, &error));
  for (size_t i = 0; i < space->unknown_size * LANES; i++) {
    miss = fmax(miss,
                fabs(newton->residual[i / LANES][i % LANES] - 2 * direction[i / LANES][i % LANES]));
  }
  return miss / 2e-6;
}

static inline void check(Flow flow) {
  flow_solve(&flow, 1);
  expect_at_most(&flow, "relative miss in double precision",
                 largest_miss(flow.solver, DOUBLE_PRECISION), 1e-6);
  expect_at_most(&flow, "relative miss in single precision",
                 largest_miss(flow.solver, SINGLE_PRECISION), 1e-3);
  flow_destroy(&flow);
}

#endif

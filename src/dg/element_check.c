#include "dg/element_terms.h"

/* Cauchy's inequality bounds how far the state strays from a constant. That is cheap, and in a
 * smooth flow enough. */
static bool is_surely_physical(const Reference *reference, const Lanes *coefficients) {
  const int modes = reference->modes;
  State constant, stray = {0};
  EACH(v, 0, VARIABLES) constant.of[v] = coefficients[v * modes] * (1 / reference->unit[0]);
  for (int m = 1; m < modes; m++) {
    EACH(v, 0, VARIABLES) {
      const Lanes excess = coefficients[v * modes + m] - reference->unit[m] * constant.of[v];
      stray.of[v] += excess * excess;
    }
  }
  EACH(v, 0, VARIABLES) stray.of[v] = reference->most_norm * lanes_sqrt(stray.of[v]);
  Vector momentum;
  EACH(d, 0, DIM) momentum.along[d] = lanes_abs(constant.of[MOMENTUM + d]) + stray.of[MOMENTUM + d];
  const State least = state_difference(constant, stray);
  const Lanes internal = least.of[DENSITY] * least.of[ENERGY] - 0.5 * dot(momentum, momentum);
  return (lanes_positive(least.of[DENSITY]) & lanes_positive(internal)) == ALL_LANES;
}

unsigned element_physical_lanes(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  if (is_surely_physical(reference, coefficients)) return ALL_LANES;
  Point *points = space_scratch(space);
  reference->kernels.values(reference, coefficients, &points->value);
  unsigned physical = ALL_LANES;
  for (int p = 0; p < reference->points; p++) {
    const State state = points[p].value;
    const Lanes internal =
        state.of[DENSITY] * state.of[ENERGY] - 0.5 * dot(momentum_of(state), momentum_of(state));
    physical &= lanes_positive(lanes_min(state.of[DENSITY], internal));
  }
  return physical;
}

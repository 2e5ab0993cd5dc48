#include "dg/element_terms.h"

#include "physics/viscous.h"

void element_trace(const Space *space, const Batch *batch, const Lanes *coefficients,
                   const Lanes *gradient, Lanes *sides) {
  const Reference *reference = batch_reference(space, batch);
  reference->kernels.trace(reference, coefficients, space_is_primal(space, batch->region), sides);
  if (!space_is_mixed(space, batch->region)) return;
  for (int d = 0; d < DIM; d++) {
    reference->kernels.trace(reference, gradient + d * batch_size(space, batch), false,
                             sides + (1 + d) * space_block_size(space));
  }
}

typedef enum { INVISCID, PRIMAL, MIXED } Viscosity;

/* Replaces the derivatives by the flux along each reference axis. */
INLINE unsigned fluxes_at_points(const Space *space, const Batch *batch, Viscosity viscosity,
                                 Point *restrict points) {
  const Gas gas = space->gas;
  const Metric *metric = batch->metric;
  const int metric_step = !batch->affine;
  const Point *end = points + batch_reference(space, batch)->points;
  unsigned physical = ALL_LANES;
  for (Point *point = points; point < end; point++, metric += metric_step) {
    const State state = point->value;
    Primitive flow;
    Tensor viscous;
    if (viscosity == PRIMAL) {
      /* The gradient lacks a factor 1 / (density * determinant); one division serves both. */
      const Lanes determinant = metric_determinant(metric);
      const Lanes factor = 1.0 / (state.of[DENSITY] * determinant);
      flow = primitive_given(&gas, state, factor * determinant);
      viscous = viscous_flux(transport_of(&gas, flow, factor), flow.velocity,
                             weighted_gradient(flow, point->derivative, metric->cofactor));
    } else {
      flow = primitive_of(&gas, state);
    }
    if (viscosity == MIXED) {
      EACH(d, 0, DIM) viscous.along[d] = point->derivative[d];
      viscous = viscous_flux(transport_of(&gas, flow, lanes_of(1)), flow.velocity, viscous);
    }
    physical &= physical_lanes(flow);
    EACH(j, 0, DIM) {
      State flux = convective_flux(state, flow, metric->cofactor[j]);
      if (viscosity != INVISCID) {
        EACH(v, MOMENTUM, VARIABLES) {
          EACH(d, 0, DIM) flux.of[v] -= viscous.along[d].of[v] * metric->cofactor[j].along[d];
        }
      }
      EACH(v, 0, VARIABLES) point->derivative[j].of[v] = flux.of[v];
    }
  }
  return physical;
}

static unsigned volume_fluxes(const Space *space, const Batch *batch, const Lanes *coefficients,
                              const Lanes *gradient, Point *points) {
  const Reference *reference = batch_reference(space, batch);
  if (space_is_primal(space, batch->region)) {
    reference->kernels.values_and_derivatives(reference, coefficients, points);
    return fluxes_at_points(space, batch, PRIMAL, points);
  }
  reference->kernels.values(reference, coefficients, &points->value);
  if (!space->viscous) return fluxes_at_points(space, batch, INVISCID, points);
  for (int d = 0; d < DIM; d++) {
    reference->kernels.values(reference, gradient + d * batch_size(space, batch),
                              &points->derivative[d]);
  }
  return fluxes_at_points(space, batch, MIXED, points);
}

/* Replaces the values by the source. */
static void sources_at_points(const Space *space, const Batch *batch, Point *points) {
  for (int p = 0; p < batch_reference(space, batch)->points; p++) {
    State source = batch->source ? batch->source[p] : (State){0};
    if (batch->sponge) {
      source = state_plus(source, batch->sponge[p],
                          state_difference(space->freestream, points[p].value));
    }
    points[p].value =
        state_scaled(metric_determinant(&batch->metric[batch->affine ? 0 : p]), source);
  }
}

static void apply_full_inverse_mass(const Lanes *inverse, int modes, Lanes *coefficients) {
  State given[MAX_MODES];
  for (int m = 0; m < modes; m++) {
    EACH(v, 0, VARIABLES) given[m].of[v] = coefficients[v * modes + m];
  }
  for (int m = 0; m < modes; m++, inverse += modes) {
    State sum = {0};
    for (int j = 0; j < modes; j++) sum = state_plus(sum, inverse[j], given[j]);
    EACH(v, 0, VARIABLES) coefficients[v * modes + m] = sum.of[v];
  }
}

void element_apply_inverse_mass(const Space *space, const Batch *batch, Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  const int modes = reference->modes;
  const Lanes *inverse = batch->inverse_mass;
  const bool affine = batch->affine;
  if (!affine && batch->shape == TRIANGLE) {
    apply_full_inverse_mass(inverse, modes, coefficients);
    return;
  }
  for (int m = 0; m < modes; m++) {
    const Lanes factor = affine ? inverse[0] * reference->inverse_mass[m] : inverse[m];
    EACH(v, 0, VARIABLES) coefficients[v * modes + m] *= factor;
  }
}

unsigned element_rate(const Space *space, const Batch *batch, const Lanes *coefficients,
                      const Lanes *gradient, const Lanes *sides, Lanes *rate) {
  const Reference *reference = batch_reference(space, batch);
  Point points[MAX_POINTS];
  const unsigned physical = volume_fluxes(space, batch, coefficients, gradient, points);
  reference->kernels.test_derivatives(reference, points, rate);
  if (batch->source || batch->sponge) {
    sources_at_points(space, batch, points);
    reference->kernels.test_values(reference, &points->value, rate);
  }
  reference->kernels.lift(reference, sides, space_is_primal(space, batch->region), rate);
  element_apply_inverse_mass(space, batch, rate);
  return physical;
}

unsigned element_physical_lanes(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  Point points[MAX_POINTS];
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

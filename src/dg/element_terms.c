#include "dg/element_terms.h"

#include "physics/viscous.h"

void element_trace(const Space *space, const Batch *batch, const Lanes *coefficients,
                   const Lanes *gradient, Lanes *sides) {
  const Reference *reference = batch_reference(space, batch);
  reference->kernels.trace(reference, coefficients, space_is_primal(space, batch->region), sides);
  if (!space_is_mixed(space, batch->region)) return;
  for (int d = 0; d < DIM; d++) {
    reference->kernels.trace(reference, gradient + d * batch_size(space, batch), false,
                             sides + (1 + d) * reference->block_room);
  }
}

enum { METRICS_AHEAD = 8 };

typedef enum { INVISCID, PRIMAL, MIXED } Viscosity;

typedef struct {
  const Space *space;
  const Batch *batch;
  const Lookahead *ahead;
  int fetched; /* cache lines of each stream */
  unsigned physical;
} Volume;

/* Replaces the derivatives by the flux along each reference axis. */
INLINE void fluxes_at_points(Volume *volume, Viscosity viscosity, int first, int count,
                             Point *restrict points) {
  const Gas gas = volume->space->gas;
  const int metric_step = !volume->batch->affine;
  const Metric *metric = volume->batch->metric + first * metric_step;
  const int lines = batch_size(volume->space, volume->batch) * (int)sizeof(Lanes) / CACHE_LINE;
  const int streams = volume->ahead->count;
  int fetched = volume->fetched;
  unsigned physical = ALL_LANES;
  for (Point *point = points; point < points + count; point++, metric += metric_step) {
    for (int s = 0; s < streams && fetched < lines; s++) {
      const char *stream = (const char *)volume->ahead->stream[s] + fetched * CACHE_LINE;
      EACH(i, 0, VARIABLES) __builtin_prefetch(stream + i * CACHE_LINE, 0, 2);
    }
    fetched += VARIABLES;
    EACH(i, 0, (int)(sizeof *metric / CACHE_LINE)) {
      __builtin_prefetch((const char *)(metric + METRICS_AHEAD) + i * CACHE_LINE);
    }
    const State state = point->value;
    Primitive flow;
    Tensor viscous;
    if (viscosity == PRIMAL) {
      /* The gradient lacks a factor 1 / (density * determinant); one division serves both. */
      const Lanes determinant = metric_determinant(metric);
      const Lanes factor = lanes_reciprocal(state.of[DENSITY] * determinant);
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
  volume->fetched = fetched;
  volume->physical &= physical;
}

static void primal_fluxes(void *volume, int first, int count, Point *points) {
  fluxes_at_points(volume, PRIMAL, first, count, points);
}

static void inviscid_fluxes(void *volume, int first, int count, Point *points) {
  fluxes_at_points(volume, INVISCID, first, count, points);
}

static void test_mixed_fluxes(Volume *volume, const Lanes *coefficients, const Lanes *gradient,
                              Lanes *rate) {
  const Reference *reference = batch_reference(volume->space, volume->batch);
  Point *points = space_scratch(volume->space);
  reference->kernels.values(reference, coefficients, &points->value);
  for (int d = 0; d < DIM; d++) {
    reference->kernels.values(reference, gradient + d * VARIABLES * reference->modes,
                              &points->derivative[d]);
  }
  fluxes_at_points(volume, MIXED, 0, reference->points, points);
  reference->kernels.test_derivatives(reference, points, rate);
}

static void add_sources(const Space *space, const Batch *batch, const Lanes *coefficients,
                        Lanes *rate) {
  const Reference *reference = batch_reference(space, batch);
  Point *points = space_scratch(space);
  if (batch->sponge) reference->kernels.values(reference, coefficients, &points->value);
  for (int p = 0; p < reference->points; p++) {
    State source = batch->source ? batch->source[p] : (State){0};
    if (batch->sponge) {
      source = state_plus(source, batch->sponge[p],
                          state_difference(space->freestream, points[p].value));
    }
    points[p].value =
        state_scaled(metric_determinant(&batch->metric[batch->affine ? 0 : p]), source);
  }
  reference->kernels.test_values(reference, &points->value, rate);
}

static void apply_full_inverse_mass(const Reference *reference, const Lanes *inverse,
                                    Lanes *coefficients) {
  const int modes = reference->modes, count = reference->section_modes;
  State given[count];
  for (int layer = 0; layer < reference->layers; layer++, coefficients += count) {
    for (int m = 0; m < count; m++) {
      EACH(v, 0, VARIABLES) given[m].of[v] = coefficients[v * modes + m];
    }
    for (int m = 0; m < count; m++, inverse += count) {
      State sum = {0};
      for (int j = 0; j < count; j++) sum = state_plus(sum, inverse[j], given[j]);
      EACH(v, 0, VARIABLES) coefficients[v * modes + m] = sum.of[v];
    }
  }
}

void element_apply_inverse_mass(const Space *space, const Batch *batch, Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  const int modes = reference->modes;
  const Lanes *inverse = batch->inverse_mass;
  const bool affine = batch->affine;
  if (!affine && batch->shape != PRODUCT_SHAPE) {
    apply_full_inverse_mass(reference, inverse, coefficients);
    return;
  }
  for (int m = 0; m < modes; m++) {
    const Lanes factor = affine ? inverse[0] * reference->inverse_mass[m] : inverse[m];
    EACH(v, 0, VARIABLES) coefficients[v * modes + m] *= factor;
  }
}

unsigned element_rate(const Space *space, const Batch *batch, const Lanes *coefficients,
                      const Lanes *gradient, const Lanes *sides, const Lookahead *ahead,
                      Lanes *rate) {
  const Reference *reference = batch_reference(space, batch);
  const bool primal = space_is_primal(space, batch->region);
  Volume volume = {.space = space, .batch = batch, .ahead = ahead, .physical = ALL_LANES};
  if (space_is_mixed(space, batch->region)) {
    test_mixed_fluxes(&volume, coefficients, gradient, rate);
  } else {
    reference->kernels.test_fluxes(reference, coefficients, primal,
                                   primal ? primal_fluxes : inviscid_fluxes, &volume, rate);
  }
  if (batch->source || batch->sponge) add_sources(space, batch, coefficients, rate);
  reference->kernels.lift(reference, sides, primal, rate);
  element_apply_inverse_mass(space, batch, rate);
  return volume.physical;
}

typedef struct {
  Volume volume;
  int axis;
} AxisVolume;

static void axis_fluxes(void *context, int first, int count, Point *points) {
  AxisVolume *along = context;
  (along->volume.space->viscous ? primal_fluxes : inviscid_fluxes)(&along->volume, first, count,
                                                                   points);
  for (int p = 0; p < count; p++) {
    for (int j = 0; j < DIM; j++) {
      if (j != along->axis) points[p].derivative[j] = (State){0};
    }
  }
}

void element_axis_terms(const Space *space, const Batch *batch, const Lanes *coefficients, int axis,
                        Lanes *terms) {
  const Reference *reference = batch_reference(space, batch);
  AxisVolume along = {{.space = space, .batch = batch, .ahead = &(Lookahead){0}}, axis};
  reference->kernels.test_fluxes(reference, coefficients, space->viscous, axis_fluxes, &along,
                                 terms);
}

unsigned element_physical_lanes(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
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

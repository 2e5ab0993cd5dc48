#include "dg/element_terms.h"

#include "dg/collocated.h"
#include "dg/shocks/added_viscosity.h"
#include "dg/sources.h"
#include "dg/volume_flux.h"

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

/* Replaces the derivatives by the flux along each reference axis. */
INLINE void fluxes_at_points(Volume *volume, Viscosity viscosity, int first, int count,
                             Point *restrict points) {
  const Gas gas = volume->space->gas;
  const int metric_step = !volume->batch->affine;
  const Metric *metric = volume->batch->metric + first * metric_step;
  const ptrdiff_t to_next = to_metrics_ahead(volume, first, count);
  Trickle ahead = volume->ahead;
  unsigned physical = ALL_LANES;
  Quotients known[count];
  find_quotients(&gas, viscosity, metric, metric_step, view_of(points), count, NULL, known);
  for (int p = 0; p < count; p++, metric += metric_step) {
    /* The quotients want a whole run's metrics at once, so those come closer in two moves. */
    fetch_bytes((const char *)metric + to_next, sizeof *metric, NEAR_CACHE);
    fetch_bytes((const char *)metric + volume->to_next_metric, sizeof *metric, FAR_CACHE);
    trickle_on(&ahead);
    physical &= volume_flux(&gas, viscosity, metric, &known[p], 1, view_of(&points[p]));
  }
  volume->ahead = ahead;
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

/* Two rows at a time, so that there are enough sums under way. An odd last row is done twice. */
static void apply_full_inverse_mass(const Reference *reference, const Lanes *inverse,
                                    Lanes *coefficients) {
  const int modes = reference->modes, count = reference->section_modes;
  State given[count];
  for (int layer = 0; layer < reference->layers; layer++, coefficients += count) {
    for (int m = 0; m < count; m++) {
      EACH(v, 0, VARIABLES) given[m].of[v] = coefficients[v * modes + m];
    }
    for (int pair = 0; pair < count; pair += 2) {
      const int m = pair + 1 < count ? pair : pair - 1;
      const Lanes *first = inverse + symmetric_place(m, 0), *second = first + m + 1;
      State sum[2] = {0};
      for (int j = 0; j < count; j++) {
        EACH(v, 0, VARIABLES) {
          const Lanes source = lanes_held(given[j].of[v]);
          sum[0].of[v] += *first * source;
          sum[1].of[v] += *second * source;
        }
        first += j < m ? 1 : j + 1;
        second += j <= m ? 1 : j + 1;
      }
      EACH(r, 0, 2) {
        EACH(v, 0, VARIABLES) coefficients[v * modes + m + r] = sum[r].of[v];
      }
    }
    inverse += symmetric_place(count, 0);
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
  Lanes scaled[affine ? modes : 1];
  for (int m = 0; affine && m < modes; m++) scaled[m] = inverse[0] * reference->inverse_mass[m];
  if (affine) inverse = scaled;
  for (ptrdiff_t m = 0; m < modes; m++) {
    const Lanes factor = inverse[m];
    EACH(v, 0, VARIABLES) coefficients[v * (ptrdiff_t)modes + m] *= factor;
  }
}

unsigned element_rate(const Space *space, const Batch *batch, const Lanes *coefficients,
                      const Lanes *gradient, const Lanes *sides, const Lookahead *ahead,
                      Lanes *rate) {
  const Reference *reference = batch_reference(space, batch);
  const bool primal = space_is_primal(space, batch->region);
  Volume volume = {
      .space = space,
      .batch = batch,
      .ahead = {.next = (const char *)batch->inverse_mass,
                .end = (const char *)(batch->inverse_mass + batch_mass_count(space, batch)),
                .later = ahead->stream,
                .later_count = ahead->count,
                .later_bytes = batch_size(space, batch) * (int)sizeof(Lanes)},
      .to_next_metric = ahead->to_metric,
      .physical = ALL_LANES};
  trickle_pace(&volume.ahead, reference->points);
  const bool sources = batch->source || sources_vary(space, batch);
  if (primal && !sources && !space->capturing &&
      collocated_rate(&volume, coefficients, sides, rate))
    return volume.physical;
  if (space_is_mixed(space, batch->region)) {
    test_mixed_fluxes(&volume, coefficients, gradient, rate);
  } else {
    reference->kernels.test_fluxes(reference, coefficients, primal,
                                   primal ? primal_fluxes : inviscid_fluxes, &volume, rate);
  }
  if (sources) sources_add(space, batch, coefficients, rate);
  if (space->capturing) added_viscosity_terms(space, batch, coefficients, ALL_AXES, rate);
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
  AxisVolume along = {{.space = space, .batch = batch}, axis};
  reference->kernels.test_fluxes(reference, coefficients, space->viscous, axis_fluxes, &along,
                                 terms);
  if (space->capturing) added_viscosity_terms(space, batch, coefficients, axis, terms);
}

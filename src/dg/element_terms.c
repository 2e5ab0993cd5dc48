#include "dg/element_terms.h"

#include "base/prefetch.h"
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

enum { POINTS_A_FETCH = 4 };

typedef struct {
  const Space *space;
  const Batch *batch;
  const Lookahead *ahead;
  int fetches;    /* so far */
  int bytes;      /* of each stream */
  int mass_bytes; /* of the inverse mass in each fetch */
  unsigned physical;
} Volume;

/* Spread over the points, since a burst of prefetches would stall. Kept out of their loop, whose
 * registers it would take. */
__attribute__((noinline)) static void fetch_ahead(Volume *volume) {
  enum { BYTES = POINTS_A_FETCH * sizeof(State) };
  const int done = volume->fetches++;
  for (int s = 0; s < volume->ahead->count && done * BYTES < volume->bytes; s++) {
    const char *stream = (const char *)volume->ahead->stream[s];
    fetch_bytes(address_held(stream + done * BYTES), BYTES, FAR_CACHE);
  }
  const char *mass = (const char *)volume->batch->inverse_mass + done * volume->mass_bytes;
  for (int at = 0; at < volume->mass_bytes; at += CACHE_LINE)
    fetch_bytes(mass + at, CACHE_LINE, FAR_CACHE);
}

/* Replaces the derivatives by the flux along each reference axis. */
INLINE void fluxes_at_points(Volume *volume, Viscosity viscosity, int first, int count,
                             Point *restrict points) {
  const Gas gas = volume->space->gas;
  const int metric_step = !volume->batch->affine;
  const Metric *metric = volume->batch->metric + first * metric_step;
  const ptrdiff_t to_next = volume->ahead->to_metric;
  unsigned physical = ALL_LANES;
  Quotients known[count];
  for (int p = 0; p < count; p++, metric += metric_step)
    known[p] = point_quotients(&gas, viscosity, metric, &points[p].value);
  metric -= count * metric_step;
  for (int p = 0; p < count; p++, metric += metric_step) {
    fetch_bytes((const char *)metric + to_next, sizeof *metric, FAR_CACHE);
    if ((first + p) % POINTS_A_FETCH == 0) fetch_ahead(volume);
    physical &= volume_flux(&gas, viscosity, metric, known[p], &points[p]);
  }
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
  const int mass_bytes = batch_mass_count(space, batch) * (int)sizeof(Lanes);
  Volume volume = {.space = space,
                   .batch = batch,
                   .ahead = ahead,
                   .bytes = batch_size(space, batch) * (int)sizeof(Lanes),
                   .mass_bytes = POINTS_A_FETCH * mass_bytes / reference->points,
                   .physical = ALL_LANES};
  if (space_is_mixed(space, batch->region)) {
    test_mixed_fluxes(&volume, coefficients, gradient, rate);
  } else {
    reference->kernels.test_fluxes(reference, coefficients, primal,
                                   primal ? primal_fluxes : inviscid_fluxes, &volume, rate);
  }
  if (batch->source || sources_vary(space, batch)) sources_add(space, batch, coefficients, rate);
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
  AxisVolume along = {{.space = space, .batch = batch, .ahead = &(Lookahead){0}}, axis};
  reference->kernels.test_fluxes(reference, coefficients, space->viscous, axis_fluxes, &along,
                                 terms);
  if (space->capturing) added_viscosity_terms(space, batch, coefficients, axis, terms);
}

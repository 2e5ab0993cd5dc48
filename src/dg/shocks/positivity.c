#include "dg/shocks/positivity.h"

#include "dg/integrals.h"

#include <math.h>

/* Far above zero, so that no point has a speed of sound that the step cannot follow. */
static const double LEAST_SHARE = 0.02;

/* Times the density. */
INLINE Lanes internal_energy(State state) {
  return state.of[DENSITY] * state.of[ENERGY] - 0.5 * dot(momentum_of(state), momentum_of(state));
}

/* No point strays from a constant by more than the Lebesgue constant times the most that a
 * coefficient does. That is cheap, and in a smooth flow enough. */
static bool is_surely_positive(const Reference *reference, const Lanes *coefficients) {
  const int modes = reference->modes;
  State constant, stray = {0};
  EACH(v, 0, VARIABLES) constant.of[v] = coefficients[v * modes] * (1 / reference->unit[0]);
  for (int m = 1; m < modes; m++) {
    EACH(v, 0, VARIABLES) {
      const Lanes excess = coefficients[v * modes + m] - reference->unit[m] * constant.of[v];
      stray.of[v] = lanes_max(stray.of[v], lanes_abs(excess));
    }
  }
  stray = state_scaled(lanes_of(reference->lebesgue), stray);
  State least = state_difference(constant, stray);
  EACH(v, MOMENTUM, ENERGY) least.of[v] = lanes_abs(constant.of[v]) + stray.of[v];
  const State most = state_plus(constant, lanes_of(1), stray);
  return (lanes_positive(least.of[DENSITY] - LEAST_SHARE * most.of[DENSITY]) &
          lanes_positive(internal_energy(least) -
                         LEAST_SHARE * least.of[DENSITY] * most.of[ENERGY])) == ALL_LANES;
}

static State mean_of(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  State sum = {0};
  Lanes volume = lanes_of(0);
  for (int m = 0; m < reference->modes; m++) {
    Lanes weight = basis_integral(space, batch, m);
    for (int lane = batch->count; lane < LANES; lane++) weight[lane] = weight[0];
    volume += reference->unit[m] * weight;
    EACH(v, 0, VARIABLES) sum.of[v] += weight * coefficients[v * reference->modes + m];
  }
  return state_scaled(1 / volume, sum);
}

/* Lowers `share` to what these points allow. The pressure is concave, so it stays above the chord
 * to where the density is safe. */
static Lanes share_allowed(State mean, const Point *points, int count, Lanes share) {
  const Lanes density = mean.of[DENSITY], energy = internal_energy(mean) / density;
  const Lanes spare_density = (1 - LEAST_SHARE) * density,
              spare_energy = (1 - LEAST_SHARE) * energy;
  for (int p = 0; p < count; p++) {
    const State departure = state_difference(points[p].value, mean);
    const Lanes first = spare_density / lanes_max(-departure.of[DENSITY], spare_density);
    const State dense = state_plus(mean, first, departure);
    const Lanes fall = energy - internal_energy(dense) / dense.of[DENSITY];
    share = lanes_min(share, first * spare_energy / lanes_max(fall, spare_energy));
  }
  return share;
}

static void values_at_vertices(const Reference *reference, const Lanes *coefficients,
                               Point *points) {
  for (int vertex = 0; vertex < shape_vertices(reference->shape); vertex++) {
    const double *basis = reference->at_vertices + vertex * reference->modes;
    State sum = {0};
    for (int m = 0; m < reference->modes; m++) {
      EACH(v, 0, VARIABLES) sum.of[v] += basis[m] * coefficients[v * reference->modes + m];
    }
    points[vertex].value = sum;
  }
}

static Lanes share_kept(const Space *space, const Reference *reference, State mean,
                        const Lanes *coefficients) {
  Point *points = space_scratch(space);
  reference->kernels.values(reference, coefficients, &points->value);
  Lanes share = share_allowed(mean, points, reference->points, lanes_of(1));
  Lanes sides[reference->sides * reference->side_size];
  reference->kernels.trace(reference, coefficients, false, sides);
  for (int side = 0; side < reference->sides; side++) {
    const FaceReference *face = reference->face[side];
    face->kernels.values(face, sides + side * reference->side_size, &points->value);
    share = share_allowed(mean, points, face->points, share);
  }
  Point corners[MAX_VERTICES];
  values_at_vertices(reference, coefficients, corners);
  return share_allowed(mean, corners, shape_vertices(reference->shape), share);
}

bool positivity_restore_batch(const Space *space, const Batch *batch, Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  if (is_surely_positive(reference, coefficients)) return false;
  const State mean = mean_of(space, batch, coefficients);
  const Lanes share = share_kept(space, reference, mean, coefficients);
  const LaneMask scaled = (mean.of[DENSITY] > 0) & (internal_energy(mean) > 0) & (share < 1);
  if (!lanes_positive(lanes_select(scaled, lanes_of(1), lanes_of(0)))) return false;
  for (int m = 0; m < reference->modes; m++) {
    EACH(v, 0, VARIABLES) {
      Lanes *value = &coefficients[v * reference->modes + m];
      const Lanes constant = reference->unit[m] * mean.of[v];
      *value = lanes_select(scaled, constant + share * (*value - constant), *value);
    }
  }
  return true;
}

bool positivity_restore(const Space *space, Region region, Lanes *state) {
  bool changed = false;
#pragma omp parallel for num_threads(space->in.threads) reduction(| : changed)
  for (int b = space->region_start[region]; b < space->region_end[region]; b++) {
    const Batch *batch = &space->batches[b];
    changed |= positivity_restore_batch(space, batch, state + batch->offset);
  }
  return changed;
}

#include "dg/shocks/sensor.h"

#include "dg/norms.h"
#include "dg/shocks/added_viscosity.h"
#include "physics/jump_switch.h"
#include "physics/viscous.h"

#include <math.h>
#include <stdlib.h>

static double T[16];
__attribute__((constructor)) static void tune(void) {
  const double defaults[16] = {0.001, 0.01, 1, 1, 0.0, 1, 0.01, 0.05, 1, 1};
  for (int i = 0; i < 16; i++) {
    char name[] = {'T', (char)('A' + i), 0};
    T[i] = getenv(name) ? atof(getenv(name)) : defaults[i];
  }
}

/* Means over an element's points, but for the last two. */
typedef struct {
  Lanes compression; /* squared */
  Lanes pressure_change, entropy_change; /* squared slopes of their logarithms, in the reference */
  Lanes pressure_slope;                  /* the first in space */
  Lanes drift;                           /* of the entropy with the flow, squared */
  Lanes sound, speed;                    /* squared */
  Lanes diffusivity;
  Lanes inverse_width[DIM]; /* squared */
  Lanes least_determinant, most_mach;
} Survey;

typedef struct {
  const Space *space;
  const Batch *batch;
  Survey sums;
} Surveyor;

INLINE void survey_point(const Gas *gas, const Metric *metric, double weight, const Point *point,
                         Survey *sums) {
  const Primitive flow = primitive_of(gas, point->value);
  const Lanes determinant = metric_determinant(metric), shrink = lanes_reciprocal(determinant);
  const Lanes inverse_pressure = lanes_reciprocal(flow.pressure);
  Lanes divergence = lanes_of(0), drift = lanes_of(0);
  Vector pressure_slope = {0};
  EACH(j, 0, DIM) {
    const Vector gradient = vector_scaled(shrink, metric->cofactor[j]);
    const Variation change = weighted_variation(flow, point->derivative[j]);
    const Lanes of_density = point->derivative[j].of[DENSITY] * flow.inverse_density;
    const Lanes of_pressure = (gas->gamma - 1) * change.of[ENERGY] * inverse_pressure + of_density;
    const Lanes of_sound = (1 / gas->gamma) * of_pressure, of_entropy = of_sound - of_density;
    divergence += dot(momentum_of(change), gradient) * flow.inverse_density;
    drift += of_entropy * dot(flow.velocity, gradient);
    pressure_slope = vector_plus(pressure_slope, of_sound, gradient);
    sums->pressure_change += weight * of_sound * of_sound;
    sums->entropy_change += weight * of_entropy * of_entropy;
    sums->inverse_width[j] += 0.25 * weight * dot(gradient, gradient);
  }
  const Lanes compression = lanes_min(divergence, lanes_of(0));
  const Lanes sound = gas->gamma * flow.pressure * flow.inverse_density;
  const Lanes speed = dot(flow.velocity, flow.velocity);
  sums->compression += weight * compression * compression;
  sums->pressure_slope += weight * dot(pressure_slope, pressure_slope);
  sums->drift += weight * drift * drift;
  sums->sound += weight * sound;
  sums->speed += weight * speed;
  sums->diffusivity += weight * transport_of(gas, flow, flow.inverse_density).viscosity;
  sums->least_determinant = lanes_min(sums->least_determinant, determinant);
  sums->most_mach = lanes_max(sums->most_mach, speed * flow.density * inverse_pressure);
}

static void survey_points(void *context, int first, int count, Point *points) {
  Surveyor *surveyor = context;
  const Batch *batch = surveyor->batch;
  const Reference *reference = batch_reference(surveyor->space, batch);
  Survey sums = surveyor->sums;
  for (int p = first; p < first + count; p++) {
    survey_point(&surveyor->space->gas, &batch->metric[batch->affine ? 0 : p],
                 reference->rule.weight[p] / reference->volume, points++, &sums);
  }
  surveyor->sums = sums;
}

static Survey survey(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  Surveyor surveyor = {space, batch, {.least_determinant = lanes_of(INFINITY)}};
  Lanes unused[VARIABLES * reference->modes];
  reference->kernels.test_fluxes(reference, coefficients, true, survey_points, &surveyor, unused);
  return surveyor.sums;
}

/* The highest degree's share of the density and of the energy. */
static Lanes roughness_of(const Reference *reference, const Lanes *coefficients) {
  Lanes squares = lanes_of(0);
  for (int v = DENSITY; v <= ENERGY; v += ENERGY - DENSITY) {
    const Lanes *values = coefficients + v * reference->modes;
    Lanes mean = lanes_of(0);
    for (int m = 0; m < reference->modes; m++) mean += reference->mean[m] * values[m];
    squares += square_of_finest_part(reference, values) / (mean * mean);
  }
  return lanes_sqrt(squares);
}

static Lanes smooth_least(Lanes a, Lanes b) {
  return a * b / lanes_sqrt(a * a + b * b);
}

ShockReading shock_sense(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  const int order = space->in.method.order;
  const Lanes roughness = roughness_of(reference, coefficients);
  const Lanes rough = smooth_switch(roughness, T[0], T[1]);
  if (!lanes_positive(rough)) return (ShockReading){0};
  const Survey found = survey(space, batch, coefficients);
  const Lanes change = found.pressure_change + found.entropy_change + 1e-12;
  const Lanes sound = lanes_sqrt(found.sound), signal = sound + lanes_sqrt(found.speed + 0.01 * found.sound);
  const Lanes compression = lanes_sqrt(found.compression);
  const Lanes drifting = 0.5 * lanes_sqrt(found.drift * found.entropy_change) / change;
  const Lanes crossing = 0.5 * lanes_sqrt(found.pressure_slope / change);
  const Lanes wanted = order * (order + 1) *
                       (rough * (T[2] * compression + T[3] * drifting) +
                        T[4] * smooth_switch(roughness, T[6], T[7]) * sound * crossing);
  ShockReading reading = {.added.determinant = found.least_determinant,
                          .mach = lanes_sqrt(found.most_mach * (1 / space->gas.gamma))};
  reading.strength = rough * compression / (sound * (crossing + 1e-300));
  Lanes inverse_width[DIM] = {0};
  for (int j = 0; j < DIM; j++)
    inverse_width[has_lines_along(batch->shape, j) ? j : 0] += found.inverse_width[j];
  for (int j = 0; j < DIM; j++) {
    if (j > 0 && !has_lines_along(batch->shape, j)) continue;
    const Lanes most = T[5] * (order + 1) * (order + 2) * signal * lanes_sqrt(inverse_width[j]);
    reading.added.rate[j] = smooth_least(wanted, most);
    reading.added.viscosity = lanes_max(reading.added.viscosity, reading.added.rate[j] / (6 * order * (order + 1) * inverse_width[j]));
  }
  return reading;
}

ShockReading shock_look_for(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Lanes excess = roughness_of(batch_reference(space, batch), coefficients) - 0.01;
  if (!lanes_positive(excess)) return (ShockReading){0};
  ShockReading reading = shock_sense(space, batch, coefficients);
  reading.strength = lanes_select(excess > 0, reading.strength, lanes_of(0));
  return reading;
}

void shocks_hold(const Space *space, const Lanes *state) {
  if (!space->capturing) return;
#pragma omp parallel for num_threads(space->in.threads) schedule(dynamic, 16)
  for (int b = 0; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    *batch->added = shock_sense(space, batch, state + batch->offset).added;
  }
}

#include "dg/shocks/survey.h"

#include "physics/viscous.h"

typedef struct {
  const Space *space;
  const Batch *batch;
  ElementSurvey sums;
} Surveyor;

/* Returns the square of the slope in space. */
INLINE Lanes add_slopes(const Reference *reference, const Vector gradient[DIM], Vector slope,
                        double weight, ChangeKind kind, ElementSurvey *sums) {
  Vector in_space = {0}, in_element = {0};
  EACH(j, 0, DIM) {
    in_space = vector_plus(in_space, slope.along[j], gradient[j]);
    EACH(a, 0, DIM) in_element.along[a] += reference->regular_slope[a][j] * slope.along[j];
  }
  sums->slope_in_space[kind] += weight * dot(in_space, in_space);
  sums->slope_in_element[kind] += weight * dot(in_element, in_element);
  return dot(in_space, in_space);
}

INLINE void add_point(const Gas *gas, const Reference *reference, const Metric *metric,
                      double weight, const Point *point, ElementSurvey *sums) {
  const Primitive flow = primitive_of(gas, point->value);
  const Lanes determinant = metric_determinant(metric);
  const Lanes inverse = lanes_reciprocal(determinant * flow.pressure);
  const Lanes inverse_stiffness = inverse * determinant * (1 / gas->gamma);
  Lanes drift = lanes_of(0);
  Vector strain[DIM] = {0}; /* density times the gradient of each velocity */
  Vector gradient[DIM], of_sound, of_entropy;
  EACH(j, 0, DIM) {
    gradient[j] = vector_scaled(inverse * flow.pressure, metric->cofactor[j]);
    const Variation change = weighted_variation(flow, point->derivative[j]);
    const Lanes of_density = point->derivative[j].of[DENSITY] * flow.inverse_density;
    of_sound.along[j] =
        ((gas->gamma - 1) * change.of[ENERGY] + flow.pressure * of_density) * inverse_stiffness;
    of_entropy.along[j] = of_density - of_sound.along[j];
    EACH(i, 0, DIM) strain[i] = vector_plus(strain[i], change.of[MOMENTUM + i], gradient[j]);
    drift += of_entropy.along[j] * dot(flow.velocity, gradient[j]);
    EACH(i, 0, j + 1) sums->metric.row[j].along[i] += weight * dot(gradient[i], gradient[j]);
  }
  const Lanes slope = add_slopes(reference, gradient, of_sound, weight, OF_SOUND, sums);
  add_slopes(reference, gradient, of_entropy, weight, OF_ENTROPY, sums);
  Lanes divergence = lanes_of(0);
  EACH(i, 0, DIM) {
    divergence += strain[i].along[i];
    EACH(j, 0, i) {
      const Lanes curl = (strain[i].along[j] - strain[j].along[i]) * flow.inverse_density;
      sums->vorticity += weight * curl * curl;
    }
  }
  const Lanes compression = lanes_min(divergence * flow.inverse_density, lanes_of(0));
  const Lanes speed = dot(flow.velocity, flow.velocity);
  sums->compression += weight * compression * compression;
  const Lanes stiffness = gas->gamma * flow.pressure;
  sums->pressure_slope += weight * stiffness * stiffness * slope;
  sums->sound_slope += weight * stiffness * flow.density * compression * compression;
  sums->drift += weight * drift * drift;
  sums->sound += weight * gas->gamma * flow.pressure * flow.inverse_density;
  sums->viscosity += weight * transport_of(gas, flow, flow.inverse_density).viscosity;
  sums->speed += weight * speed;
  sums->most_mach = lanes_max(sums->most_mach, speed * flow.density * inverse_stiffness);
}

static void add_points(void *context, int first, int count, Point *points) {
  Surveyor *surveyor = context;
  const Batch *batch = surveyor->batch;
  const Reference *reference = batch_reference(surveyor->space, batch);
  ElementSurvey sums = surveyor->sums;
  for (int p = first; p < first + count; p++) {
    add_point(&surveyor->space->gas, reference, &batch->metric[batch->affine ? 0 : p],
              reference->rule.weight[p] * (1 / reference->volume), points++, &sums);
  }
  surveyor->sums = sums;
}

/* From the lower triangle of the reference axes' products. */
static Symmetric in_regular_axes(const Reference *reference, const Symmetric *lower) {
  Symmetric result = {0};
  for (int a = 0; a < DIM; a++) {
    for (int b = 0; b < DIM; b++) {
      for (int i = 0; i < DIM; i++) {
        for (int j = 0; j < DIM; j++) {
          result.row[a].along[b] += reference->regular_axis[a][i] * reference->regular_axis[b][j] *
                                    lower->row[i > j ? i : j].along[i > j ? j : i];
        }
      }
    }
  }
  return result;
}

ElementSurvey element_survey(const Space *space, const Batch *batch, const Lanes *coefficients) {
  const Reference *reference = batch_reference(space, batch);
  Surveyor surveyor = {.space = space, .batch = batch};
  Lanes unused[VARIABLES * reference->modes];
  reference->kernels.test_fluxes(reference, coefficients, true, add_points, &surveyor, unused);
  surveyor.sums.metric = in_regular_axes(reference, &surveyor.sums.metric);
  surveyor.sums.most_mach = lanes_sqrt(surveyor.sums.most_mach);
  return surveyor.sums;
}

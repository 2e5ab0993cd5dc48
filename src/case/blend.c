#include "case/blend.h"

#include "case/groups.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"

#include <math.h>

/* Up to this many elements, values are checked where the solver will take them. Past it the
 * elements are small, and a few points in each do. */
enum { FULLY_CHECKED_ELEMENTS = 20000, COARSE_DEGREE = 3 };

Blend blend_of_flow(const Problem *problem, int count) {
  static const char *const keys[BOUNDARY_VALUES] = {"rho", "u", "v", "p", "temperature"};
  Blend blend = {
      .count = count,
      .keys = keys,
      .signs =
          {[FLOW_DENSITY] = POSITIVE, [FLOW_PRESSURE] = POSITIVE, [WALL_TEMPERATURE] = POSITIVE},
      .fixed = {[FLOW_DENSITY] = NAN, [FLOW_PRESSURE] = NAN, [WALL_TEMPERATURE] = NAN}};
  if (problem->has_freestream)
    for (int i = 0; i < FLOW_VALUES; i++) blend.fixed[i] = problem->freestream[i];
  return blend;
}

static void evaluate(void *context, const double position[DIM], double time, double *values) {
  const Blend *blend = context;
  for (int i = 0; i < blend->count; i++) values[i] = blend->fixed[i];
  if (blend->base.evaluate) blend->base.evaluate(blend->base.context, position, time, values);
  for (int i = 0; i < blend->count; i++)
    if (blend->parts[i].code)
      values[i] =
          (blend->sum ? values[i] : 0) + expression_evaluate(&blend->parts[i], position, time);
  if (!blend->callback.evaluate) return;
  double added[BOUNDARY_VALUES] = {0};
  blend->callback.evaluate(blend->callback.context, position, time, blend->sum ? added : values);
  for (int i = 0; i < blend->count; i++) values[i] += added[i];
}

StrakeStatus blend_read(Builder *builder, const Section *section, Blend *blend, Field *field) {
  bool base_shows = blend->sum;
  bool unsteady = blend->callback.evaluate && blend->callback.unsteady;
  for (int i = 0; i < blend->count; i++) {
    TRY(read_expression(builder, section, blend->keys[i], &blend->parts[i]));
    unsteady |= blend->parts[i].uses_time;
    if (blend->parts[i].code) continue;
    const bool from_base = blend->base.evaluate && i < FLOW_VALUES;
    base_shows |= from_base;
    CHECK(from_base || !isnan(blend->fixed[i]) || blend->callback.evaluate, builder, section, NULL,
          "the key %s is missing%s", blend->keys[i],
          i < FLOW_VALUES ? ", and there is no [freestream] or [exact] to take it from" : "");
  }
  if (!base_shows) blend->base = (Field){0};
  Blend *kept;
  ALLOCATE(builder->kept, kept, 1, builder->error);
  *kept = *blend;
  *field = (Field){evaluate, kept, unsteady || blend->base.unsteady};
  return STRAKE_OK;
}

StrakeStatus blend_check_steady(Builder *builder, const Section *section, const Field *field) {
  const Blend *blend = field->context;
  if (!builder->setup->settings.steady) return STRAKE_OK;
  for (int i = 0; i < blend->count; i++)
    CHECK(!blend->parts[i].uses_time, builder, section, blend->keys[i],
          "this depends on t, so the flow has no steady state; remove t, or set steady = false");
  CHECK(!blend->base.unsteady, builder, section, NULL,
        "this follows an exact solution that depends on t; give steady values, or set steady = "
        "false");
  return STRAKE_OK;
}

static bool is_uniform(const Blend *blend) {
  for (int i = 0; i < blend->count; i++)
    if (blend->parts[i].uses_position) return false;
  return !blend->base.evaluate && !blend->callback.evaluate;
}

static StrakeStatus check_point(Builder *builder, const Section *section, const Field *field,
                                const double position[DIM]) {
  static const char *const demands[] = {[ANY_NUMBER] = "finite",
                                        [NOT_NEGATIVE] = "finite and not negative",
                                        [POSITIVE] = "positive and finite"};
  const Blend *blend = field->context;
  double values[BOUNDARY_VALUES] = {0};
  evaluate(field->context, position, 0, values);
  for (int i = 0; i < blend->count; i++) {
    const Sign sign = blend->signs[i];
    CHECK(isfinite(values[i]) &&
              (sign == ANY_NUMBER || values[i] > 0 || (sign == NOT_NEGATIVE && values[i] == 0)),
          builder, section, blend->keys[i], "%s%s is %g at (%g, %g), but must be %s",
          blend->callback.evaluate ? "with the callback, " : "", blend->keys[i], values[i],
          position[0], position[1], demands[sign]);
  }
  return STRAKE_OK;
}

StrakeStatus blend_check_elements(Builder *builder, const Section *section, const Field *field) {
  const Mesh *mesh = builder->setup->mesh;
  const int elements = is_uniform(field->context) ? 1 : mesh->element_count;
  const int degree = elements <= FULLY_CHECKED_ELEMENTS ? builder->setup->settings.space.quadrature
                                                        : COARSE_DEGREE;
  Quadrature rules[SHAPES];
  for (int shape = 0; shape < SHAPES; shape++)
    quadrature_for_shape((Shape)shape, degree, &rules[shape]);
  for (int e = 0; e < elements; e++) {
    const Quadrature *rule = &rules[mesh->elements[e].shape];
    for (int q = 0; q < rule->count; q++) {
      double position[DIM];
      mesh_map(mesh, e, rule->point[q], position, NULL);
      TRY(check_point(builder, section, field, position));
    }
  }
  return STRAKE_OK;
}

StrakeStatus blend_check_face(Builder *builder, const Section *section, const Field *field,
                              int face) {
  const int count = line_points_for_degree(builder->setup->settings.space.quadrature);
  double along[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
  quadrature_gauss(count, along, weights);
  for (int q = 0; q < count; q++) {
    double position[DIM];
    face_point(builder->setup->mesh, face, 0, along[q], position);
    TRY(check_point(builder, section, field, position));
  }
  return STRAKE_OK;
}

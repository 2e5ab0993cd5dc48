#include "case/builders/layered_field.h"

#include "case/builders/groups.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"

#include <math.h>

/* Up to this many elements, values are checked where the solver will take them. Past it the
 * elements are small, and a few points in each do. */
enum { FULLY_CHECKED_ELEMENTS = DIM == 2 ? 20000 : 4000, COARSE_DEGREE = 3 };

void layered_field_name(LayeredField *layered, const char *const *keys) {
  for (int i = 0; i < layered->count; keys++)
    if (key_suits_dimension(*keys)) layered->keys[i++] = *keys;
}

LayeredField layered_field_of_flow(const Problem *problem, int count) {
  LayeredField layered = {
      .count = count,
      .signs =
          {[FLOW_DENSITY] = POSITIVE, [FLOW_PRESSURE] = POSITIVE, [WALL_TEMPERATURE] = POSITIVE},
      .fixed = {[FLOW_DENSITY] = NAN, [FLOW_PRESSURE] = NAN, [WALL_TEMPERATURE] = NAN}};
  layered_field_name(&layered, KEYS(FLOW_KEYS, "temperature"));
  if (problem->has_freestream)
    for (int i = 0; i < FLOW_VALUES; i++) layered.fixed[i] = problem->freestream[i];
  return layered;
}

static void evaluate(void *context, const double position[DIM], double time, double *values) {
  const LayeredField *layered = context;
  for (int i = 0; i < layered->count; i++) values[i] = layered->fixed[i];
  if (layered->base.evaluate) layered->base.evaluate(layered->base.context, position, time, values);
  for (int i = 0; i < layered->count; i++)
    if (layered->parts[i].code)
      values[i] =
          (layered->sum ? values[i] : 0) + expression_at(&layered->parts[i], position, time);
  if (!layered->callback.evaluate) return;
  double added[BOUNDARY_VALUES] = {0};
  layered->callback.evaluate(layered->callback.context, position, time,
                             layered->sum ? added : values);
  for (int i = 0; i < layered->count; i++) values[i] += added[i];
}

StrakeStatus layered_field_read(Builder *builder, const Section *section, LayeredField *layered,
                                Field *field) {
  bool base_shows = layered->sum;
  bool unsteady = layered->callback.evaluate && layered->callback.unsteady;
  for (int i = 0; i < layered->count; i++) {
    if (!layered->read_already[i])
      TRY(read_expression(builder, section, layered->keys[i], 0, &layered->parts[i]));
    unsteady |= (layered->parts[i].uses & USES_TIME) != 0;
    if (layered->parts[i].code) continue;
    const bool from_base = layered->base.evaluate && i < FLOW_VALUES;
    base_shows |= from_base;
    CHECK(from_base || !isnan(layered->fixed[i]) || layered->callback.evaluate, builder, section,
          NULL, "the key %s is missing%s", layered->keys[i],
          i < FLOW_VALUES ? ", and there is no [freestream] or [exact] to take it from" : "");
  }
  if (!base_shows) layered->base = (Field){0};
  LayeredField *kept;
  ALLOCATE(builder->kept, kept, 1, builder->error);
  *kept = *layered;
  *field = (Field){evaluate, kept, unsteady || layered->base.unsteady};
  return STRAKE_OK;
}

StrakeStatus layered_field_check_steady(Builder *builder, const Section *section,
                                        const Field *field) {
  const LayeredField *layered = field->context;
  if (!builder->setup->settings.steady) return STRAKE_OK;
  for (int i = 0; i < layered->count; i++)
    CHECK(!(layered->parts[i].uses & USES_TIME), builder, section, layered->keys[i],
          DEPENDS_ON_TIME);
  CHECK(!layered->base.unsteady, builder, section, NULL,
        "this follows an exact solution that depends on t; give steady values, or set steady = "
        "false");
  return STRAKE_OK;
}

static bool is_uniform(const LayeredField *layered) {
  for (int i = 0; i < layered->count; i++)
    if (layered->parts[i].uses & USES_POSITION) return false;
  return !layered->base.evaluate && !layered->callback.evaluate;
}

static StrakeStatus check_point(Builder *builder, const Section *section, const Field *field,
                                const double position[DIM]) {
  static const char *const demands[] = {[ANY_NUMBER] = "finite",
                                        [NOT_NEGATIVE] = "finite and not negative",
                                        [POSITIVE] = "positive and finite"};
  const LayeredField *layered = field->context;
  double values[BOUNDARY_VALUES] = {0};
  evaluate(field->context, position, 0, values);
  for (int i = 0; i < layered->count; i++) {
    const Sign sign = layered->signs[i];
    CHECK(isfinite(values[i]) &&
              (sign == ANY_NUMBER || values[i] > 0 || (sign == NOT_NEGATIVE && values[i] == 0)),
          builder, section, layered->keys[i], "%s%s is %g at %s, but must be %s",
          layered->callback.evaluate ? "with the callback, " : "", layered->keys[i], values[i],
          position_text(position).text, demands[sign]);
  }
  return STRAKE_OK;
}

StrakeStatus layered_field_check_elements(Builder *builder, const Section *section,
                                          const Field *field) {
  if (!builder_has_whole(builder)) return STRAKE_OK;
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

StrakeStatus layered_field_check_face(Builder *builder, const Section *section, const Field *field,
                                      int face) {
  const int degree = is_uniform(field->context) ? 1 : builder->setup->settings.space.quadrature;
  SideQuadrature rule;
  quadrature_for_face(shape_of_face(builder->setup->mesh, face), degree, &rule);
  for (int q = 0; q < rule.count; q++) {
    double position[DIM];
    face_point(builder->setup->mesh, face, 0, rule.point[q], position);
    TRY(check_point(builder, section, field, position));
  }
  return STRAKE_OK;
}

#include "case/builders/layered_field.h"

#include "case/builders/groups.h"
#include "mesh/field_reader.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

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

static void evaluate_below_callback(const LayeredField *layered, const double position[DIM],
                                    double time, double *values) {
  for (int i = 0; i < layered->count; i++) values[i] = layered->fixed[i];
  if (layered->base.evaluate) layered->base.evaluate(layered->base.context, position, time, values);
  for (int i = 0; i < layered->count; i++)
    if (layered->parts[i].code)
      values[i] =
          (layered->sum ? values[i] : 0) + expression_at(&layered->parts[i], position, time);
}

static void evaluate(void *context, const double position[DIM], double time, double *values) {
  const LayeredField *layered = context;
  evaluate_below_callback(layered, position, time, values);
  if (!layered->callback.evaluate) return;
  double added[BOUNDARY_VALUES] = {0};
  layered->callback.evaluate(layered->callback.context, position, time,
                             layered->sum ? added : values);
  for (int i = 0; i < layered->count; i++) values[i] += added[i];
}

static bool evaluate_many(void *context, int count, const double *positions, double time,
                          double *values) {
  const LayeredField *layered = context;
  const int width = layered->count;
  if (layered->sum) memset(values, 0, (size_t)count * width * sizeof *values);
  for (int p = 0; p < count && !layered->sum; p++)
    evaluate_below_callback(layered, positions + p * DIM, time, values + p * width);
  const bool good =
      layered->callback.evaluate_many(layered->callback.context, count, positions, time, values);
  for (int p = 0; p < count && layered->sum; p++) {
    double below[BOUNDARY_VALUES];
    evaluate_below_callback(layered, positions + p * DIM, time, below);
    for (int i = 0; i < width; i++) values[p * width + i] += below[i];
  }
  return good;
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
  *field = (Field){evaluate, kept, unsteady || layered->base.unsteady,
                   layered->callback.evaluate_many ? evaluate_many : NULL};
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
  CHECK(!layered->callback.evaluate_many || !layered->callback.unsteady, builder, section, NULL,
        "the callback depends on time, so the flow has no steady state; give one that does not, "
        "or set steady = false");
  return STRAKE_OK;
}

static bool is_uniform(const LayeredField *layered) {
  for (int i = 0; i < layered->count; i++)
    if (layered->parts[i].uses & USES_POSITION) return false;
  return !layered->base.evaluate && !layered->callback.evaluate;
}

static StrakeStatus check_point(Builder *builder, const Section *section,
                                const LayeredField *layered, const double position[DIM],
                                const double *values) {
  static const char *const demands[] = {[ANY_NUMBER] = "finite",
                                        [NOT_NEGATIVE] = "finite and not negative",
                                        [POSITIVE] = "positive and finite"};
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

static StrakeStatus check_items(Builder *builder, const Section *section, const Field *field,
                                FieldItems items) {
  const LayeredField *layered = field->context;
  FieldReader reader;
  field_reader_start(&reader, field, layered->count, 0, items);
  for (int i = 0; i < items.count; i++) {
    const FieldPoints points = field_reader_next(&reader);
    for (int p = 0; p < points.count; p++)
      TRY(check_point(builder, section, layered, points.positions[p],
                      points.values + p * layered->count));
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
  ElementRules rules;
  FieldItems items = items_at_quadrature(&rules, mesh, degree);
  items.count = elements;
  return check_items(builder, section, field, items);
}

typedef struct {
  const Mesh *mesh;
  const int *faces;
  SideQuadrature rules[FACE_SHAPES];
} FaceRules;

static int place_face_rule(const void *context, int item, double (*positions)[DIM]) {
  const FaceRules *all = context;
  const SideQuadrature *rule = &all->rules[shape_of_face(all->mesh, all->faces[item])];
  for (int q = 0; q < rule->count; q++)
    face_point(all->mesh, all->faces[item], 0, rule->point[q], positions[q]);
  return rule->count;
}

StrakeStatus layered_field_check_faces(Builder *builder, const Section *section, const Field *field,
                                       const int *faces, int count) {
  const int degree = is_uniform(field->context) ? 1 : builder->setup->settings.space.quadrature;
  FaceRules all = {.mesh = builder->setup->mesh, .faces = faces};
  for (int shape = 0; shape < FACE_SHAPES; shape++)
    quadrature_for_face((FaceShape)shape, degree, &all.rules[shape]);
  return check_items(builder, section, field, (FieldItems){count, place_face_rule, &all});
}

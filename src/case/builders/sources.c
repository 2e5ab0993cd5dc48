/* [source] and [sponge]. */
#include "case/builders/layered_field.h"
#include "mesh/field_reader.h"
#include "physics/flow_source.h"

#include <math.h>

static StrakeStatus read_checked(Builder *builder, const Section *section, LayeredField *layered,
                                 Field *field) {
  TRY(layered_field_read(builder, section, layered, field));
  TRY(layered_field_check_steady(builder, section, field));
  return layered_field_check_elements(builder, section, field);
}

static void evaluate_rate(const void *rates, int variable, const SourcePoints *points,
                          double *values) {
  static const double zeros[MOST_SOURCE_POINTS * LANES];
  const double *variables[EXPRESSION_VARIABLES] = {[OF_TIME] = points->time,
                                                   [OF_DENSITY] = points->flow[FLOW_DENSITY],
                                                   [OF_W] = zeros,
                                                   [OF_PRESSURE] = points->flow[FLOW_PRESSURE],
                                                   [OF_TEMPERATURE] = points->temperature,
                                                   [OF_MACH] = points->mach};
  for (int d = 0; d < DIM; d++) {
    variables[OF_X + d] = points->position[d];
    variables[OF_U + d] = points->flow[FLOW_VELOCITY + d];
  }
  expression_evaluate_many((const Expression *)rates + variable, variables, points->count, values);
}

/* On the initial flow, in the middle of each element. */
static StrakeStatus check_flow_source(Builder *builder, const Section *section,
                                      const char *const *keys) {
  const Problem *problem = &builder->setup->problem;
  const Mesh *mesh = builder->setup->mesh;
  FieldReader initial;
  field_reader_start(&initial, &problem->initial, FLOW_VALUES, 0, items_at_centres(mesh));
  for (int e = 0; builder_has_whole(builder) && e < mesh->element_count; e++) {
    const FieldPoints middle = field_reader_next(&initial);
    const double *centre = middle.positions[0];
    double conserved[VARIABLES];
    flow_to_conserved(&problem->gas, middle.values, conserved);
    Vector position;
    State state, rate = {0};
    for (int d = 0; d < DIM; d++) position.along[d] = lanes_of(centre[d]);
    for (int v = 0; v < VARIABLES; v++) state.of[v] = lanes_of(conserved[v]);
    flow_source_add(problem, (SourceSample){1, 0, &position, &state}, &rate);
    for (int v = 0; v < VARIABLES; v++)
      CHECK(isfinite(rate.of[v][0]), builder, section, keys[v],
            "%s is %g at %s in the initial flow, but must be finite", keys[v], rate.of[v][0],
            position_text(centre).text);
  }
  return STRAKE_OK;
}

/* Moves the rates that depend on the flow out of `layered`, into the problem's FlowSource. */
static StrakeStatus read_rates(Builder *builder, const Section *section, LayeredField *layered) {
  FlowSource *source = &builder->setup->problem.flow_source;
  Expression *rates;
  ALLOCATE(builder->kept, rates, VARIABLES, builder->error);
  for (int v = 0; v < VARIABLES; v++) {
    TRY(read_expression(builder, section, layered->keys[v], USES_FLOW, &rates[v]));
    for (unsigned hidden = rates[v].hidden & USES_FLOW; hidden; hidden &= hidden - 1)
      notes_add(&builder->setup->notes,
                "In [source], %s is the name from [constants], not the flow's own. Rename that "
                "constant if you mean the flow.",
                variable_name(hidden));
    layered->read_already[v] = true;
    source->acts_on[v] = rates[v].uses & USES_FLOW;
    if (!source->acts_on[v]) {
      layered->parts[v] = rates[v];
      continue;
    }
    source->evaluate = evaluate_rate;
    source->context = rates;
    source->unsteady |= (rates[v].uses & USES_TIME) != 0;
    CHECK(!source->unsteady || !builder->setup->settings.steady, builder, section, layered->keys[v],
          DEPENDS_ON_TIME);
  }
  return source->evaluate ? check_flow_source(builder, section, layered->keys) : STRAKE_OK;
}

static StrakeStatus read_source(Builder *builder, Field built_in) {
  const Section *section = builder_section(builder, "source");
  Problem *problem = &builder->setup->problem;
  LayeredField layered = {
      .count = VARIABLES, .sum = true, .base = built_in, .callback = builder->description->source};
  layered_field_name(&layered, KEYS(RATE_KEYS));
  TRY(read_rates(builder, section, &layered));
  TRY(read_for_each_axis(builder, section, "gravity", problem->gravity));
  bool given = layered.callback.evaluate;
  for (int v = 0; v < VARIABLES; v++) given = given || layered.parts[v].code;
  problem->source = built_in;
  return given ? read_checked(builder, section, &layered, &problem->source) : STRAKE_OK;
}

static StrakeStatus read_sponge(Builder *builder) {
  const Section *section = builder_section(builder, "sponge");
  if (!section) return STRAKE_OK;
  Problem *problem = &builder->setup->problem;
  CHECK(section_entry(section, "strength"), builder, section, NULL, "the key strength is missing");
  const bool has_target = section->entries->next;
  CHECK(has_target || problem->has_freestream, builder, section, "strength",
        "a sponge relaxes the flow to the free stream; add a [freestream] section, or give the "
        "sponge its own rho, velocity and p");
  LayeredField strength = {.count = 1, .keys = {"strength"}, .signs = {NOT_NEGATIVE}};
  TRY(read_checked(builder, section, &strength, &problem->sponge));
  if (!has_target) return STRAKE_OK;
  LayeredField target = layered_field_of_flow(problem, FLOW_VALUES);
  if (!problem->has_freestream) target.base = problem->exact;
  return read_checked(builder, section, &target, &problem->sponge_target);
}

StrakeStatus build_case_sources(Builder *builder, Field built_in) {
  TRY(read_source(builder, built_in));
  return read_sponge(builder);
}

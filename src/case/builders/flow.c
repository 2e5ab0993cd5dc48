/* [exact] and [initial]. */
#include "case/builders/exact.h"
#include "case/builders/groups.h"
#include "case/builders/layered_field.h"
#include "mesh/geometry.h"

#include <math.h>

enum { SOLUTION_WAVE, SOLUTION_VORTEX };

static StrakeStatus read_built_in(Builder *builder, const Section *section, Field *flow,
                                  Field *source) {
  Gas *gas = &builder->setup->problem.gas;
  int solution = SOLUTION_WAVE;
  TRY(allow_only(builder, section, KEYS("solution"), "a built-in solution"));
  TRY(read_keyword(builder, section, "solution", KEYS("manufactured-wave", "isentropic-vortex"),
                   &solution));
  CHECK(!builder->setup->settings.steady, builder, section, "solution",
        "this solution moves, so it has no steady state; set steady = false");
  if (solution == SOLUTION_WAVE) {
    *flow = exact_wave(gas);
    *source = exact_wave_source(gas);
    return STRAKE_OK;
  }
  CHECK(gas->viscosity == 0, builder, section, "solution",
        "the vortex is exact only in inviscid flow; remove viscosity or reynolds");
  Vortex *vortex;
  ALLOCATE(builder->kept, vortex, 1, builder->error);
  vortex->gamma = gas->gamma;
  for (int d = 0; d < 2; d++)
    vortex->period[d] =
        fmax(1, groups_mesh_extent(builder->setup->mesh, (double[DIM]){d == 0, d == 1}));
  FACT(builder, vortex->period);
  *flow = exact_vortex(vortex);
  return STRAKE_OK;
}

static StrakeStatus read_exact(Builder *builder, Field *source) {
  const Section *section = builder_section(builder, "exact");
  if (!section) return STRAKE_OK;
  Problem *problem = &builder->setup->problem;
  CHECK(section->entries, builder, section, NULL, "give solution, or rho, u, v%s and p",
        DIM == 3 ? ", w" : "");
  LayeredField layered = layered_field_of_flow(problem, FLOW_VALUES);
  if (section_entry(section, "solution"))
    TRY(read_built_in(builder, section, &layered.base, source));
  TRY(layered_field_read(builder, section, &layered, &problem->exact));
  return layered_field_check_elements(builder, section, &problem->exact);
}

/* Without a free stream nothing says what the unit of temperature is, and the default suits 1. */
static StrakeStatus check_reference_temperature(Builder *builder) {
  const Problem *problem = &builder->setup->problem;
  const Section *section = builder_section(builder, "gas");
  if (!problem->gas.sutherland || problem->has_freestream) return STRAKE_OK;
  if (section_entry(section, "reference_temperature") || !builder_has_whole(builder))
    return STRAKE_OK;
  double centre[DIM], flow[FLOW_VALUES];
  mesh_element_centre(builder->setup->mesh, 0, centre);
  problem->initial.evaluate(problem->initial.context, centre, 0, flow);
  const double temperature = flow[FLOW_PRESSURE] / (flow[FLOW_DENSITY] * problem->gas.gas_constant);
  CHECK(temperature < 50, builder, section, "viscosity_law",
        "the initial temperature, %g, is far above the default reference_temperature of 1; give "
        "reference_temperature and sutherland_temperature",
        temperature);
  return STRAKE_OK;
}

static StrakeStatus read_initial(Builder *builder) {
  const Section *section = builder_section(builder, "initial");
  Problem *problem = &builder->setup->problem;
  LayeredField layered = layered_field_of_flow(problem, FLOW_VALUES);
  layered.base = problem->exact;
  layered.callback = builder->description->initial;
  if (layered.callback.evaluate) section = NULL;
  CHECK(section || layered.callback.evaluate || layered.base.evaluate || problem->has_freestream,
        builder, NULL, NULL,
        "the case has no initial state; add [freestream], [initial] or [exact]");
  TRY(layered_field_read(builder, section, &layered, &problem->initial));
  TRY(layered_field_check_elements(builder, section, &problem->initial));
  return check_reference_temperature(builder);
}

StrakeStatus build_flow(Builder *builder) {
  Field built_in_source = {0};
  TRY(read_exact(builder, &built_in_source));
  TRY(read_initial(builder));
  return build_case_sources(builder, built_in_source);
}

/* A built-in solution is no solution on a mesh whose periods it does not share. */
StrakeStatus check_exact_is_periodic(Builder *builder) {
  const Section *section = builder_section(builder, "exact");
  if (!section_entry(section, "solution") || !builder_has_whole(builder)) return STRAKE_OK;
  const Mesh *mesh = builder->setup->mesh;
  const Field *exact = &builder->setup->problem.exact;
  for (int face = 0; face < mesh->face_count; face++) {
    if (!mesh_face_is_periodic(&mesh->faces[face])) continue;
    double position[2][DIM], flow[2][FLOW_VALUES], jump = fabs(mesh->faces[face].turn);
    for (int half = 0; half < 2; half++) {
      face_middle(mesh, face, half, position[half]);
      exact->evaluate(exact->context, position[half], 0, flow[half]);
    }
    for (int i = 0; i < FLOW_VALUES; i++) jump += fabs(flow[0][i] - flow[1][i]);
    CHECK(jump < 1e-6, builder, section, "solution",
          "this solution differs between %s and %s, which the mesh joins; use a box "
          "with sides of length 1, or dirichlet boundaries",
          position_text(position[0]).text, position_text(position[1]).text);
  }
  return STRAKE_OK;
}

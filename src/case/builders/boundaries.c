/* The boundaries of the problem, and their values. */
#include "case/builders/conditions.h"
#include "case/builders/groups.h"
#include "mesh/geometry.h"

#include <math.h>

/* Sets the defaults of a type's values, and a harmless number for each that it does not use. */
static void set_defaults(const Problem *problem, const Condition *condition,
                         LayeredField *layered) {
  const BoundaryType type = (BoundaryType)condition->type;
  double *fixed = layered->fixed;
  if (type == HEAT_FLUX_WALL) {
    layered->keys[WALL_HEAT_FLUX] = "heat_flux";
    layered->signs[WALL_HEAT_FLUX] = ANY_NUMBER;
  } else if (type != ISOTHERMAL_WALL) {
    fixed[WALL_TEMPERATURE] = 1;
  }
  if (boundary_is_wall(type)) {
    for (int d = 0; d < DIM; d++) fixed[FLOW_VELOCITY + d] = 0;
    if (!problem->has_freestream) fixed[FLOW_DENSITY] = fixed[FLOW_PRESSURE] = 1;
    return;
  }
  if (type == DIRICHLET || !problem->has_freestream) layered->base = problem->exact;
  if (!boundary_is_outlet(type) || problem->has_freestream) return;
  if (section_entry(condition->section, "p")) layered->base = (Field){0};
}

/* A subsonic inflow needs no pressure, and an outflow a density only for gas that re-enters. So the
 * initial state's will do where nothing gives one. */
static void default_to_initial(const Setup *setup, const Condition *condition, int value,
                               LayeredField *layered) {
  Members in = groups_members(setup->mesh, DIM - 1, condition->section->name);
  if (!isnan(layered->fixed[value]) || !members_next(&in)) return;
  double middle[DIM], flow[FLOW_VALUES];
  face_middle(setup->mesh, in.member, 0, middle);
  setup->problem.initial.evaluate(setup->problem.initial.context, middle, 0, flow);
  layered->fixed[value] = flow[value];
}

/* The mesh's extent along the mean normal of a group; for one that faces all ways, the largest
 * along an axis. */
static double depth_behind(const Mesh *mesh, const char *name) {
  double inward[DIM] = {0}, deepest = 0;
  const double area = groups_add_inward(mesh, name, inward), facing = tuple_norm(inward);
  if (facing > 0.3 * area) return groups_mesh_extent(mesh, inward) / facing;
  for (int d = 0; d < DIM; d++) {
    double axis[DIM] = {0};
    axis[d] = 1;
    deepest = fmax(deepest, groups_mesh_extent(mesh, axis));
  }
  return deepest;
}

/* The default is that of Rudy and Strikwerda, as Poinsot and Lele (1992) use it. */
static StrakeStatus read_relaxation(Builder *builder, const Section *section, Boundary *boundary) {
  double share = 0.28;
  TRY(read_number(builder, section, "relaxation", NOT_NEGATIVE, &share));
  if (builder_has_whole(builder))
    boundary->relaxation = share / depth_behind(builder->setup->mesh, section->name);
  FACT(builder, boundary->relaxation);
  return STRAKE_OK;
}

static StrakeStatus read_boundary(Builder *builder, const Condition *condition,
                                  Boundary *boundary) {
  const Problem *problem = &builder->setup->problem;
  boundary->type = (BoundaryType)condition->type;
  TRY(builder_keep_text(builder, condition->section->name, &boundary->name));
  if (boundary->type == SLIP_WALL) return STRAKE_OK;
  LayeredField layered = layered_field_of_flow(problem, BOUNDARY_VALUES);
  layered.callback = condition->callback;
  if (boundary->type == TOTAL_INFLOW) {
    TRY(total_inflow_read(builder, condition->section, &layered));
  } else {
    set_defaults(problem, condition, &layered);
  }
  if (boundary->type == NONREFLECTING) TRY(read_relaxation(builder, condition->section, boundary));
  if (boundary->type == INFLOW)
    default_to_initial(builder->setup, condition, FLOW_PRESSURE, &layered);
  if (boundary_is_outlet(boundary->type))
    default_to_initial(builder->setup, condition, FLOW_DENSITY, &layered);
  FACT(builder, layered.fixed);
  TRY(layered_field_read(builder, condition->section, &layered, &boundary->values));
  return layered_field_check_steady(builder, condition->section, &boundary->values);
}

static StrakeStatus check_covered(Builder *builder, const int *face_condition) {
  const Mesh *mesh = builder->setup->mesh;
  for (int g = 0; g < mesh->group_count; g++) {
    const MeshGroup *group = &mesh->groups[g];
    for (int m = 0; m < group->count && group->dimension == DIM - 1; m++) {
      const int face = group->members[m];
      if (!face_is_open(mesh, face) || face_condition[face] >= 0) continue;
      double middle[DIM];
      face_middle(mesh, face, 0, middle);
      return REFUSE(builder, builder_section(builder, "mesh"), NULL,
                    "the boundary '%.200s' has no condition, as at %s; add a section "
                    "[boundary %.200s] with a type",
                    group->name, position_text(middle).text, group->name);
    }
  }
  return STRAKE_OK;
}

/* Turns the index of each face's condition into that of its boundary. */
static StrakeStatus list_boundaries(Builder *builder, const Conditions *conditions,
                                    int *face_index) {
  const Mesh *mesh = builder->setup->mesh;
  Problem *problem = &builder->setup->problem;
  Boundary *boundaries;
  ALLOCATE(builder->kept, boundaries, conditions->count, builder->error);
  problem->boundaries = boundaries;
  for (int c = 0; c < conditions->count; c++) {
    const Section *section = conditions->items[c].section;
    const int open = groups_open_faces(mesh, section->name);
    if (conditions->items[c].type == PERIODIC) {
      CHECK(open == 0, builder, section, "type", "%d of these faces found no partner", open);
      continue;
    }
    CHECK(open > 0 || !builder_has_whole(builder), builder, section, "type",
          "[mesh] periodic joins all the faces of this boundary; remove the section or that axis");
    Boundary *boundary = &boundaries[problem->boundary_count];
    TRY(read_boundary(builder, &conditions->items[c], boundary));
    int *faces, count = 0;
    ALLOCATE(&builder->scratch, faces, open, builder->error);
    for (Members in = groups_members(mesh, DIM - 1, section->name); members_next(&in);) {
      if (face_index[in.member] != c) continue;
      face_index[in.member] = problem->boundary_count; /* at most c, so no later condition's */
      faces[count++] = in.member;
    }
    if (boundary->values.evaluate && builder_has_whole(builder))
      TRY(layered_field_check_faces(builder, section, &boundary->values, faces, count));
    bool used = count > 0;
    FACT(builder, used);
    if (used && builder_has_whole(builder))
      advise_on_inflow(builder->setup, &conditions->items[c], boundary);
    problem->boundary_count += used;
  }
  return STRAKE_OK;
}

StrakeStatus build_boundaries(Builder *builder) {
  Conditions conditions;
  int *face_index;
  TRY(conditions_read(builder, &conditions));
  if (builder_has_whole(builder)) TRY(conditions_join(builder, &conditions));
  ALLOCATE(builder->kept, face_index, builder->setup->mesh->face_count, builder->error);
  builder->setup->problem.face_boundary = face_index;
  TRY(conditions_assign(builder, &conditions, face_index));
  TRY(check_covered(builder, face_index));
  TRY(list_boundaries(builder, &conditions, face_index));
  return total_inflows_check(builder);
}

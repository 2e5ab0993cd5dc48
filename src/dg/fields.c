/* Sources, the sponge and boundary values, sampled at quadrature points. */
#include "dg/build.h"
#include "mesh/geometry.h"

#include <string.h>

enum { MOST_VALUES = BOUNDARY_VALUES };

/* The first `count` of each `stride` values belong to a point. */
static void sample(const Field *field, const Vector *positions, int points, double time, int count,
                   int stride, Lanes *values) {
  for (int p = 0; p < points; p++) {
    for (int lane = 0; lane < LANES; lane++) {
      double position[DIM];
      double result[MOST_VALUES] = {0};
      for (int d = 0; d < DIM; d++) position[d] = positions[p].along[d][lane];
      field->evaluate(field->context, position, time, result);
      for (int i = 0; i < count; i++) values[p * stride + i][lane] = result[i];
    }
  }
}

static void sample_boundary(const Space *space, const FaceBatch *batch, double time) {
  sample(&space->in.problem->boundaries[batch->boundary].values, batch->position,
         batch->reference->points, time, BOUNDARY_VALUES, sizeof(BoundaryValues) / sizeof(Lanes),
         (Lanes *)batch->given);
}

static void sample_target(const Space *space, const Batch *batch, const Vector *positions,
                          double time) {
  const int points = batch_reference(space, batch)->points;
  sample(&space->in.problem->sponge_target, positions, points, time, FLOW_VALUES, VARIABLES,
         (Lanes *)batch->target);
  for (State *flow = batch->target; flow < batch->target + points; flow++)
    *flow =
        state_of(&space->gas, flow->of[FLOW_DENSITY], momentum_of(*flow), flow->of[FLOW_PRESSURE]);
}

static void place_point(const Mesh *mesh, int element, const double where[DIM], Vector *point,
                        int lane) {
  double position[DIM];
  mesh_map(mesh, element, where, position, NULL);
  for (int d = 0; d < DIM; d++) point->along[d][lane] = position[d];
}

static bool all_zero(const Lanes *values, int count) {
  for (int i = 0; i < count; i++) {
    for (int lane = 0; lane < LANES; lane++) {
      if (values[i][lane] != 0) return false;
    }
  }
  return true;
}

/* Leaves `*kept` NULL where the field is zero for good, so that those batches skip it. */
static StrakeStatus keep_samples(Arena *arena, const Field *field, const Vector *positions,
                                 int points, int count, Lanes **kept, StrakeError *error) {
  Lanes values[points * count];
  *kept = NULL;
  if (!field->evaluate) return STRAKE_OK;
  sample(field, positions, points, 0, count, count, values);
  if (!field->unsteady && all_zero(values, points * count)) return STRAKE_OK;
  ALLOCATE(arena, *kept, points * count, error);
  memcpy(*kept, values, (size_t)points * count * sizeof *values);
  return STRAKE_OK;
}

static StrakeStatus build_sources(Arena *arena, const Space *space, Batch *batch,
                                  StrakeError *error) {
  const Problem *problem = space->in.problem;
  const Quadrature *rule = &batch_reference(space, batch)->rule;
  Vector positions[rule->count];
  memset(positions, 0, sizeof positions);
  for (int p = 0; p < rule->count; p++) {
    for (int lane = 0; lane < LANES; lane++) {
      place_point(space->in.mesh, batch->element[lane], rule->point[p], &positions[p], lane);
    }
  }
  Lanes *source;
  TRY(keep_samples(arena, &problem->source, positions, rule->count, VARIABLES, &source, error));
  TRY(keep_samples(arena, &problem->sponge, positions, rule->count, 1, &batch->sponge, error));
  batch->source = (State *)source;
  if (batch->sponge && problem->sponge_target.evaluate) {
    ALLOCATE(arena, batch->target, rule->count, error);
    sample_target(space, batch, positions, 0);
  }
  if (problem_has_unsteady_sources(problem) || problem->flow_source.evaluate) {
    ALLOCATE(arena, batch->position, rule->count, error);
    memcpy(batch->position, positions, (size_t)rule->count * sizeof *positions);
  }
  return STRAKE_OK;
}

static StrakeStatus build_boundary(Arena *arena, const Space *space, FaceBatch *batch,
                                   StrakeError *error) {
  const Mesh *mesh = space->in.mesh;
  const SideQuadrature *rule = &batch->reference->rule;
  ALLOCATE(arena, batch->position, rule->count, error);
  ALLOCATE(arena, batch->given, rule->count, error);
  for (int lane = 0; lane < LANES; lane++) {
    const MeshFace *face = &mesh->faces[batch->face[lane]];
    for (int p = 0; p < rule->count; p++) {
      double where[DIM];
      shape_side_point(mesh->elements[face->element[0]].shape, face->side[0], rule->point[p],
                       where);
      place_point(mesh, face->element[0], where, &batch->position[p], lane);
    }
  }
  if (space->in.problem->boundaries[batch->boundary].values.evaluate)
    sample_boundary(space, batch, 0);
  return STRAKE_OK;
}

StrakeStatus build_fields(Arena *arena, Space *space, StrakeError *error) {
  const Problem *problem = space->in.problem;
  if (problem_has_sources(problem)) {
    for (int b = 0; b < space->region_end[IMPLICIT]; b++) {
      TRY(build_sources(arena, space, &space->batches[b], error));
    }
  }
  for (int f = 0; f < space->face_batch_count; f++) {
    if (space->faces[f].kind != FACE_BOUNDARY) continue;
    TRY(build_boundary(arena, space, &space->faces[f], error));
  }
  return STRAKE_OK;
}

static void refresh(const Field *field, const Vector *positions, int points, double time, int count,
                    Lanes *values) {
  if (field->evaluate && field->unsteady)
    sample(field, positions, points, time, count, count, values);
}

void space_set_time(Space *space, Region region, double time) {
  const Problem *problem = space->in.problem;
  if (time == space->field_time[region]) return;
  space->field_time[region] = time;
  if (problem_has_unsteady_sources(problem)) {
    for (int b = space->region_start[region]; b < space->region_end[region]; b++) {
      const Batch *batch = &space->batches[b];
      const int points = batch_reference(space, batch)->points;
      refresh(&problem->source, batch->position, points, time, VARIABLES, (Lanes *)batch->source);
      refresh(&problem->sponge, batch->position, points, time, 1, batch->sponge);
      if (batch->target && problem->sponge_target.unsteady)
        sample_target(space, batch, batch->position, time);
    }
  }
  /* Boundary faces sort last. */
  for (int f = space->face_batch_count - 1; f >= 0 && space->faces[f].kind == FACE_BOUNDARY; f--) {
    const FaceBatch *batch = &space->faces[f];
    if (batch->region[LEFT] == region && problem->boundaries[batch->boundary].values.unsteady)
      sample_boundary(space, batch, time);
  }
}

/* Sources, the sponge and boundary values, sampled at quadrature points. */
#include "dg/build.h"
#include "mesh/field_reader.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

static void place_point(const Mesh *mesh, int element, const double where[DIM], Vector *point,
                        int lane) {
  double position[DIM];
  mesh_map(mesh, element, where, position, NULL);
  for (int d = 0; d < DIM; d++) point->along[d][lane] = position[d];
}

static int copy_lane(const Vector *points, int count, int lane, double (*positions)[DIM]) {
  for (int p = 0; p < count; p++)
    for (int d = 0; d < DIM; d++) positions[p][d] = points[p].along[d][lane];
  return count;
}

/* The reader's next items are the lanes of one batch. Each point has `stride` values. */
static void read_lanes(FieldReader *reader, int stride, Lanes *values) {
  for (int lane = 0; lane < LANES; lane++) {
    const FieldPoints points = field_reader_next(reader);
    for (int p = 0; p < points.count; p++)
      for (int i = 0; i < reader->width; i++)
        values[p * stride + i][lane] = points.values[p * reader->width + i];
  }
}

typedef enum { SOURCE, SPONGE, TARGET, VOLUME_FIELDS } VolumeField;

/* One field on a range of batches. */
typedef struct {
  const Space *space;
  VolumeField kind;
  int start, end;
} Volume;

static const Field *field_of(const Volume *volume) {
  const Problem *problem = volume->space->in.problem;
  return (const Field *[]){&problem->source, &problem->sponge,
                           &problem->sponge_target}[volume->kind];
}

static int width_of(const Volume *volume) {
  return volume->kind == SPONGE ? 1 : VARIABLES;
}

static int place_in_element(const void *context, int item, double (*positions)[DIM]) {
  const Volume *volume = context;
  const Space *space = volume->space;
  const Batch *batch = &space->batches[volume->start + item / LANES];
  const Quadrature *rule = &batch_reference(space, batch)->rule;
  if (volume->kind == TARGET && !batch->sponge) return 0;
  if (batch->position) return copy_lane(batch->position, rule->count, item % LANES, positions);
  for (int p = 0; p < rule->count; p++)
    mesh_map(space->in.mesh, batch->element[item % LANES], rule->point[p], positions[p], NULL);
  return rule->count;
}

static void start_volume(FieldReader *reader, const Volume *volume, double time) {
  const FieldItems lanes = {(volume->end - volume->start) * LANES, place_in_element, volume};
  field_reader_start(reader, field_of(volume), width_of(volume), time, lanes);
}

static void conserve_target(const Space *space, const Batch *batch) {
  const int points = batch->target ? batch_reference(space, batch)->points : 0;
  for (int p = 0; p < points; p++) {
    const State flow = batch->target[p];
    batch->target[p] =
        state_of(&space->gas, flow.of[FLOW_DENSITY], momentum_of(flow), flow.of[FLOW_PRESSURE]);
  }
}

static bool all_zero(const Lanes *values, int count) {
  for (int i = 0; i < count; i++) {
    for (int lane = 0; lane < LANES; lane++) {
      if (values[i][lane] != 0) return false;
    }
  }
  return true;
}

/* Keeps nothing where the field is zero for good, so that those batches skip it. */
static StrakeStatus keep_samples(Arena *arena, const Volume *volume, FieldReader *reader,
                                 Batch *batch, StrakeError *error) {
  const int count = batch_reference(volume->space, batch)->points * reader->width;
  Lanes values[count], *kept;
  memset(values, 0, sizeof values);
  read_lanes(reader, reader->width, values);
  if (volume->kind == TARGET ? !batch->sponge : !reader->field->unsteady && all_zero(values, count))
    return STRAKE_OK;
  ALLOCATE(arena, kept, count, error);
  memcpy(kept, values, sizeof values);
  if (volume->kind == SOURCE) batch->source = (State *)kept;
  if (volume->kind == SPONGE) batch->sponge = kept;
  if (volume->kind == TARGET) batch->target = (State *)kept;
  conserve_target(volume->space, batch);
  return STRAKE_OK;
}

static StrakeStatus place_batch(Arena *arena, const Space *space, Batch *batch,
                                StrakeError *error) {
  const Quadrature *rule = &batch_reference(space, batch)->rule;
  ALLOCATE(arena, batch->position, rule->count, error);
  for (int p = 0; p < rule->count; p++) {
    for (int lane = 0; lane < LANES; lane++) {
      place_point(space->in.mesh, batch->element[lane], rule->point[p], &batch->position[p], lane);
    }
  }
  return STRAKE_OK;
}

static StrakeStatus build_sources(Arena *arena, Space *space, StrakeError *error) {
  const Problem *problem = space->in.problem;
  const int end = space->region_end[IMPLICIT];
  if (problem_has_unsteady_sources(problem) || problem->flow_source.evaluate) {
    for (int b = 0; b < end; b++) TRY(place_batch(arena, space, &space->batches[b], error));
  }
  for (Volume volume = {space, SOURCE, 0, end}; volume.kind < VOLUME_FIELDS; volume.kind++) {
    if (!field_of(&volume)->evaluate) continue;
    FieldReader reader;
    start_volume(&reader, &volume, 0);
    for (int b = 0; b < end; b++)
      TRY(keep_samples(arena, &volume, &reader, &space->batches[b], error));
    REQUIRE(!reader.failed, error, STRAKE_FAILURE, "the source's callback failed");
  }
  return STRAKE_OK;
}

static bool refresh_volume(const Volume *volume, double time) {
  FieldReader reader;
  start_volume(&reader, volume, time);
  for (int b = volume->start; b < volume->end; b++) {
    const Batch *batch = &volume->space->batches[b];
    Lanes *kept[] = {(Lanes *)batch->source, batch->sponge, (Lanes *)batch->target};
    read_lanes(&reader, reader.width, kept[volume->kind]);
    if (volume->kind == TARGET) conserve_target(volume->space, batch);
  }
  return !reader.failed;
}

/* The face batches of one boundary in one region. */
typedef struct {
  const Space *space;
  int boundary;
  Region region;
  int start; /* of all boundary faces, which sort last */
} Rim;

static int first_boundary_batch(const Space *space) {
  int first = space->face_batch_count;
  while (first > 0 && space->faces[first - 1].kind == FACE_BOUNDARY) first--;
  return first;
}

static int place_on_face(const void *context, int item, double (*positions)[DIM]) {
  const Rim *rim = context;
  const FaceBatch *batch = &rim->space->faces[rim->start + item / LANES];
  if (batch->boundary != rim->boundary || batch->region[LEFT] != rim->region) return 0;
  return copy_lane(batch->position, batch->reference->points, item % LANES, positions);
}

static bool sample_boundary(const Space *space, int boundary, Region region, double time) {
  const Rim rim = {space, boundary, region, first_boundary_batch(space)};
  const FieldItems lanes = {(space->face_batch_count - rim.start) * LANES, place_on_face, &rim};
  FieldReader reader;
  field_reader_start(&reader, &space->in.problem->boundaries[boundary].values, BOUNDARY_VALUES,
                     time, lanes);
  for (int f = rim.start; f < space->face_batch_count; f++)
    read_lanes(&reader, sizeof(BoundaryValues) / sizeof(Lanes), (Lanes *)space->faces[f].given);
  return !reader.failed;
}

static StrakeStatus place_face_batch(Arena *arena, const Space *space, FaceBatch *batch,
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
  return STRAKE_OK;
}

StrakeStatus build_fields(Arena *arena, Space *space, StrakeError *error) {
  const Problem *problem = space->in.problem;
  TRY(build_sources(arena, space, error));
  for (int f = first_boundary_batch(space); f < space->face_batch_count; f++)
    TRY(place_face_batch(arena, space, &space->faces[f], error));
  for (int b = 0; b < problem->boundary_count; b++) {
    if (!problem->boundaries[b].values.evaluate) continue;
    REQUIRE(sample_boundary(space, b, EXPLICIT, 0) && sample_boundary(space, b, IMPLICIT, 0), error,
            STRAKE_FAILURE, "a boundary's callback failed");
  }
  return STRAKE_OK;
}

void space_set_time(Space *space, Region region, double time) {
  const Problem *problem = space->in.problem;
  if (time == space->field_time[region]) return;
  bool good = true;
  for (Volume volume = {space, SOURCE, space->region_start[region], space->region_end[region]};
       volume.kind < VOLUME_FIELDS; volume.kind++) {
    if (field_of(&volume)->evaluate && field_of(&volume)->unsteady)
      good &= refresh_volume(&volume, time);
  }
  for (int b = 0; b < problem->boundary_count; b++) {
    if (problem->boundaries[b].values.unsteady) good &= sample_boundary(space, b, region, time);
  }
  space->field_time[region] = good ? time : NAN; /* what failed is asked for again */
}

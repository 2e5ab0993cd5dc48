#include "dg/build.h"
#include "mesh/geometry.h"

#include <stdlib.h>

/* Faces may share a batch when their first SHARED_KEYS keys agree; the rest put them in order. */
enum {
  KIND,
  REGION,
  BOUNDARY,
  SHAPE,
  TURNED,
  SIDE_PAIR,
  SHARED_KEYS,
  LEFT_SIDE = SHARED_KEYS, /* a side of an element batch */
  LEFT_LANE,
  FACE,
  KEYS
};

typedef struct {
  int key[KEYS];
} Entry;

static int compare_keys(const Entry *a, const Entry *b, int keys) {
  for (int k = 0; k < keys; k++) {
    if (a->key[k] != b->key[k]) return a->key[k] < b->key[k] ? -1 : 1;
  }
  return 0;
}

static int compare_entries(const void *a, const void *b) {
  return compare_keys(a, b, KEYS);
}

int space_left_of(const Space *space, int face) {
  const MeshFace *pair = &space->in.mesh->faces[face];
  if (pair->element[1] < 0) return 0;
  const Region first = space_region_of(space, pair->element[0]);
  if (first != space_region_of(space, pair->element[1])) return first == EXPLICIT ? 0 : 1;
  return pair->side[1] < pair->side[0] ? 1 : 0;
}

int space_side_orientation(const Space *space, int face, int half) {
  if (RIGHT_RUNS_BACKWARDS || half == space_left_of(space, face)) return ORIENTATION_SAME;
  return mesh_face_orientation(&space->in.mesh->faces[face], 1 - half);
}

/* Faces with the same two sides tend to line up with the batches of a structured solid. The
 * other pairs would each be too few, and so gather from far apart. */
static int side_pair(const Mesh *mesh, const MeshFace *face, int left) {
  const bool regular =
      DIM == 3 && (shape_side_has_opposite(mesh->elements[face->element[0]].shape, face->side[0]) &&
                   face->side[0] == shape_opposite_side(face->side[1]) &&
                   face->orientation == ORIENTATION_SAME);
  return regular ? face->side[left] * MAX_SIDES + face->side[1 - left] : -1;
}

static Entry entry_for(const Space *space, int face) {
  const Mesh *mesh = space->in.mesh;
  const MeshFace *pair = &mesh->faces[face];
  const int left = space_left_of(space, face);
  const Region region = space_region_of(space, pair->element[left]);
  const Place place = space->element_place[pair->element[left]];
  Entry entry = {.key = {[KIND] = FACE_BOUNDARY,
                         [REGION] = (int)region,
                         [BOUNDARY] = -1,
                         [SHAPE] = (int)shape_of_face(mesh, face),
                         [LEFT_SIDE] = place.batch * MAX_SIDES + pair->side[left],
                         [LEFT_LANE] = place.lane,
                         [FACE] = face}};
  const int other = pair->element[1 - left];
  if (other < 0) {
    entry.key[BOUNDARY] = space->in.problem->face_boundary[face];
    return entry;
  }
  const bool hybrid = region == IMPLICIT && formulation_has_traces(space->in.method.formulation);
  entry.key[KIND] = hybrid ? FACE_HYBRID : FACE_DG;
  if (space_region_of(space, other) != region) entry.key[KIND] = FACE_INTERFACE;
  entry.key[TURNED] = pair->turn != 0;
  entry.key[SIDE_PAIR] = side_pair(mesh, pair, left);
  return entry;
}

static SideOrigin origin_of(const FaceBatch *batch, const FaceSource *sources, int count) {
  SideOrigin origin = {0};
  unsigned taken = 0;
  for (int s = 0; s < count; s++) {
    for (int lane = 0; lane < LANES; lane++) {
      if (!(sources[s].to_face.taken >> lane & 1)) continue;
      origin.source[lane] = (uint8_t)s;
      origin.orientation[lane] = (uint8_t)sources[s].orientation;
      origin.to_face.from[lane] = sources[s].to_face.from[lane];
      origin.to_element.from[origin.to_face.from[lane]] = (uint8_t)lane;
    }
    origin.oriented |= sources[s].orientation != ORIENTATION_SAME;
    taken |= sources[s].to_element.taken;
  }
  origin.shifted = count == 2 && batch->count == LANES && taken == ALL_LANES && !origin.oriented;
  if (origin.shifted) origin.to_element.taken = sources[1].to_element.taken;
  return origin;
}

static StrakeStatus find_sources(Arena *arena, const Space *space, FaceBatch *batch, int side,
                                 StrakeError *error) {
  FaceSource found[LANES] = {0};
  int count = 0;
  for (int lane = 0; lane < LANES; lane++) {
    const MeshFace *pair = &space->in.mesh->faces[batch->face[lane]];
    const int half = space_left_of(space, batch->face[lane]) ^ side;
    const Place place = space->element_place[pair->element[half]];
    const int orientation = space_side_orientation(space, batch->face[lane], half);
    FaceSource *source = found;
    while (source < found + count &&
           (source->batch != place.batch || source->side != pair->side[half] ||
            source->orientation != orientation)) {
      source++;
    }
    count += source == found + count;
    source->batch = place.batch;
    source->side = pair->side[half];
    source->orientation = orientation;
    source->to_face.from[lane] = (uint8_t)place.lane;
    source->to_face.taken |= 1U << lane;
    if (lane >= batch->count) continue;
    source->to_element.from[place.lane] = (uint8_t)lane;
    source->to_element.taken |= 1U << place.lane;
  }
  ALLOCATE(arena, batch->sources[side], count, error);
  for (int s = 0; s < count; s++) batch->sources[side][s] = found[s];
  batch->source_count[side] = count;
  batch->origin[side] = origin_of(batch, found, count);
  batch->aligned[side] =
      count == 1 && batch->count == LANES && found->orientation == ORIENTATION_SAME;
  for (int lane = 0; lane < LANES; lane++) {
    batch->aligned[side] = batch->aligned[side] && found->to_face.from[lane] == lane;
  }
  return STRAKE_OK;
}

static int compare_left_sides(const void *first, const void *second) {
  const Entry *a = first, *b = second;
  const int order = compare_keys(a, b, SIDE_PAIR);
  return order ? order : a->key[LEFT_SIDE] - b->key[LEFT_SIDE];
}

/* Faces that fill one side of an element batch are kept together, apart from all others. That side
 * then needs no gathering. */
static void group_whole_sides(Entry *entries, int count) {
  enum { WHOLE_SIDES = -2 };
  qsort(entries, (size_t)count, sizeof *entries, compare_left_sides);
  for (int first = 0; first + LANES <= count; first++) {
    if (compare_left_sides(&entries[first], &entries[first + LANES - 1]) != 0) continue;
    for (int lane = 0; lane < LANES; lane++) entries[first + lane].key[SIDE_PAIR] = WHOLE_SIDES;
  }
}

/* How many of the entries go in the batch that starts with the first. */
static int batch_length(const Entry *entries, int remaining) {
  int length = 1;
  while (length < LANES && length < remaining &&
         compare_keys(entries, entries + length, SHARED_KEYS) == 0) {
    length++;
  }
  return length;
}

static StrakeStatus add_face_batch(Arena *arena, Space *space, const Entry *entries, int count,
                                   StrakeError *error) {
  const int index = space->face_batch_count++;
  FaceBatch *batch = &space->faces[index];
  batch->reference = &space->face_reference[entries->key[SHAPE]];
  batch->kind = (FaceKind)entries->key[KIND];
  batch->region[LEFT] = (Region)entries->key[REGION];
  batch->region[RIGHT] = batch->kind == FACE_INTERFACE ? IMPLICIT : batch->region[LEFT];
  batch->boundary = entries->key[BOUNDARY];
  if (entries->key[TURNED]) ALLOCATE(arena, batch->turn, 1, error);
  batch->count = count;
  for (int lane = 0; lane < LANES; lane++) {
    batch->face[lane] = entries[lane < count ? lane : 0].key[FACE];
    if (lane < count) space->face_place[batch->face[lane]] = (Place){index, lane};
  }
  for (int side = 0; side < face_sides(batch); side++) {
    TRY(find_sources(arena, space, batch, side, error));
  }
  return STRAKE_OK;
}

StrakeStatus build_face_batches(Arena *arena, Arena *scratch, Space *space, StrakeError *error) {
  const Mesh *mesh = space->in.mesh;
  Entry *entries;
  int count = 0;
  ALLOCATE(scratch, entries, mesh->face_count, error);
  ALLOCATE(arena, space->face_place, mesh->face_count, error);
  for (int f = 0; f < mesh->face_count; f++) {
    const int *pair = mesh->faces[f].element;
    space->face_place[f].batch = -1;
    if (space_owns(space, pair[0]) || (pair[1] >= 0 && space_owns(space, pair[1]))) {
      entries[count++] = entry_for(space, f);
    }
  }
  group_whole_sides(entries, count);
  qsort(entries, (size_t)count, sizeof *entries, compare_entries);

  int batches = 0;
  for (int i = 0; i < count; i += batch_length(entries + i, count - i)) batches++;
  ALLOCATE(arena, space->faces, batches, error);
  for (int i = 0; i < count;) {
    const int length = batch_length(entries + i, count - i);
    TRY(add_face_batch(arena, space, entries + i, length, error));
    i += length;
  }
  return STRAKE_OK;
}

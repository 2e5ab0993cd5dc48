/* Consecutive elements of a structured mesh are neighbours, so in one batch they would make every
 * face between them change lanes. Dealt to `depth` batches in turn, they meet lane for lane. */
#include "dg/build.h"
#include "mesh/neighbour.h"

/* Deeper ones gain little more, and lengthen the sweep's front. */
enum { MOST_DEPTH = 16 };

typedef struct {
  const Mesh *mesh;
  int count;
  int *elements; /* of the product shape, in the order given */
  int *position; /* of each of the mesh's elements among those, or -1 */
} Row;

/* The last elements, which are too few for a whole round, stay where they are. */
static int place_of(const Row *row, int depth, int position) {
  const int round = depth * LANES, within = position % round;
  if (position - within + round > row->count) return position;
  return position - within + within % depth * LANES + within / depth;
}

static int position_at(const Row *row, int depth, int place) {
  const int round = depth * LANES, within = place % round;
  if (place - within + round > row->count) return place;
  return place - within + within % LANES * depth + within / LANES;
}

/* Whether one batch lies across a side of the batch that starts at `first`, lane for lane. */
static bool is_aligned(const Row *row, int depth, int first, int side) {
  int first_across = 0;
  for (int lane = 0; lane < LANES; lane++) {
    const int element = row->elements[position_at(row, depth, first + lane)];
    const int neighbour = neighbour_across(row->mesh, element, side);
    if (neighbour < 0 || row->position[neighbour] < 0) return false;
    const int place = place_of(row, depth, row->position[neighbour]);
    if (lane == 0) first_across = place - place % LANES;
    if (place != first_across + lane) return false;
  }
  return true;
}

static int aligned_sides(const Row *row, int depth) {
  int count = 0;
  for (int first = 0; first + LANES <= row->count; first += LANES) {
    for (int side = 0; side < shape_sides(PRODUCT_SHAPE); side++)
      count += is_aligned(row, depth, first, side);
  }
  return count;
}

/* A deeper one must align a side of every eighth batch more. */
static int best_depth(const Row *row) {
  int best = 1, most = aligned_sides(row, 1);
  for (int depth = 2; depth <= MOST_DEPTH; depth++) {
    const int aligned = aligned_sides(row, depth);
    if (aligned <= most + row->count / LANES / 8) continue;
    best = depth;
    most = aligned;
  }
  return best;
}

bool interleave_lanes(Arena *scratch, const Mesh *mesh, int count, int *order) {
  Row row = {.mesh = mesh,
             .elements = arena_take(scratch, count, sizeof *row.elements),
             .position = arena_take(scratch, mesh->element_count, sizeof *row.position)};
  if (!row.elements || !row.position) return false;
  for (int e = 0; e < mesh->element_count; e++) row.position[e] = -1;
  for (int i = 0; i < count; i++) {
    if (mesh->elements[order[i]].shape != PRODUCT_SHAPE) continue;
    row.position[order[i]] = row.count;
    row.elements[row.count++] = order[i];
  }
  const int depth = best_depth(&row);
  for (int i = 0, place = 0; i < count; i++) {
    if (row.position[order[i]] >= 0) order[i] = row.elements[position_at(&row, depth, place++)];
  }
  return true;
}

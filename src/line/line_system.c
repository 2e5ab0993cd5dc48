/* Bundles this rank's stacks across the lanes, and takes their storage. */
#include "dg/integrals.h"
#include "line/line_parts.h"

#include <stdlib.h>
#include <string.h>

enum { FEWEST_LAYERS_PER_THREAD = 8 };

typedef struct {
  int stack, height;
  Shape shape;
  Place place; /* of its first cell */
} Candidate;

static int compare_places(Place a, Place b) {
  return a.batch != b.batch ? a.batch - b.batch : a.lane - b.lane;
}

static int highest_first(const void *first, const void *second) {
  const Candidate *a = first;
  const Candidate *b = second;
  if (a->shape != b->shape) return (int)a->shape - (int)b->shape;
  return a->height != b->height ? b->height - a->height : compare_places(a->place, b->place);
}

static int by_place(const void *first, const void *second) {
  return compare_places(((const Outlet *)first)->place, ((const Outlet *)second)->place);
}

static void fill_masses(const LineSystem *system, Bundle *bundle, int level, int lane) {
  const Space *space = system->space;
  const Reference *reference = bundle->reference;
  const StackCell cell = bundle->layers[level].cell[lane];
  const Place place = space->element_place[cell.element];
  Lanes mass[reference->modes];
  for (int m = 0; m < reference->modes; m++)
    mass[m] = basis_integral(space, &space->batches[place.batch], m);
  line_test_at_nodes(reference, mass);
  for (int line = 0; line < bundle->line_count; line++) {
    const NodeLine nodes = line_nodes(reference, cell, line);
    for (int j = 0; j < system->sizes.nodes; j++) {
      bundle->lines[line].mass[level * system->sizes.nodes + j][lane] =
          mass[nodes.first + j * nodes.stride][place.lane];
    }
  }
}

static void fill_layer(const LineSystem *system, Bundle *bundle, int level) {
  const Space *space = system->space;
  const Stacks *stacks = system->stacks;
  Layer *layer = &bundle->layers[level];
  while (layer->count < bundle->count &&
         stack_height(stacks, bundle->stack[layer->count]) > level) {
    layer->count++;
  }
  layer->aligned = true;
  for (int lane = 0; lane < LANES; lane++) {
    const bool used = lane < layer->count;
    const StackCell cell = stacks->cells[stacks->start[bundle->stack[used ? lane : 0]] + level];
    const Place place = space->element_place[cell.element];
    const Batch *batch = &space->batches[place.batch];
    layer->start[lane] = batch->offset * LANES + place.lane;
    layer->cell[lane] = cell;
    layer->aligned = layer->aligned && place.lane == lane && cell.top == layer->cell[0].top &&
                     cell.orientation == layer->cell[0].orientation &&
                     layer->start[lane] == layer->start[0] + lane;
    if (used) fill_masses(system, bundle, level, lane);
  }
}

static StrakeStatus make_bundle(Arena *arena, const LineSystem *system, const Candidate *members,
                                int count, Bundle *bundle, StrakeError *error) {
  const LineSizes sizes = system->sizes;
  const size_t height = members->height;
  const Reference *reference = &system->space->reference[members->shape];
  *bundle = (Bundle){.reference = reference,
                     .count = count,
                     .height = members->height,
                     .line_count = reference->modes / sizes.nodes};
  for (int lane = 0; lane < count; lane++) {
    bundle->stack[lane] = members[lane].stack;
    bundle->last_layer[lane] = members[lane].height - 1;
  }
  ALLOCATE(arena, bundle->layers, height, error);
  ALLOCATE(arena, bundle->lines, bundle->line_count, error);
  for (Lines *lines = bundle->lines; lines < bundle->lines + bundle->line_count; lines++) {
    ALLOCATE(arena, lines->mass, 2 * height * sizes.nodes, error);
    lines->row_factor = lines->mass + height * sizes.nodes;
  }
  for (int level = 0; level < bundle->height; level++) fill_layer(system, bundle, level);
  for (Lines *lines = bundle->lines; lines < bundle->lines + bundle->line_count; lines++) {
    Lanes total = lanes_of(0);
    for (size_t i = 0; i < height * sizes.nodes; i++) total += lines->mass[i];
    for (int lane = 0; lane < count; lane++) lines->inverse_total_mass[lane] = 1 / total[lane];
  }
  return STRAKE_OK;
}

static StrakeStatus make_bundles(Arena *arena, LineSystem *system, StrakeError *error) {
  const Stacks *stacks = system->stacks;
  Candidate *owned;
  int count = 0;
  ALLOCATE(arena, owned, stacks->count, error);
  for (int s = 0; s < stacks->count; s++) {
    const int first = stack_end(stacks, s, BOTTOM).element;
    const Shape shape = system->space->in.mesh->elements[first].shape;
    system->has_prisms |= shape != PRODUCT_SHAPE;
    owned[count++] =
        (Candidate){s, stack_height(stacks, s), shape, system->space->element_place[first]};
  }
  qsort(owned, (size_t)count, sizeof *owned, highest_first);
  ALLOCATE(arena, system->bundles, count / LANES + SHAPES, error);
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && end - first < LANES && owned[end].shape == owned[first].shape) end++;
    TRY(make_bundle(arena, system, owned + first, end - first,
                    &system->bundles[system->bundle_count++], error));
  }
  return STRAKE_OK;
}

static StrakeStatus number_lines(Arena *arena, LineSystem *system, StrakeError *error) {
  for (int b = 0; b < system->bundle_count; b++) {
    system->bundles[b].first_line = system->line_count;
    system->line_count += system->bundles[b].line_count;
  }
  ALLOCATE(arena, system->bundle_of, system->line_count, error);
  for (int b = 0, line = 0; b < system->bundle_count; b++) {
    for (int i = 0; i < system->bundles[b].line_count; i++) system->bundle_of[line++] = b;
  }
  return STRAKE_OK;
}

/* One block, in the order of the solve, so that it gets huge pages. */
static StrakeStatus place_factors(Arena *arena, LineSystem *system, StrakeError *error) {
  const size_t upward = upward_size(system->sizes), cell = upward + downward_size(system->sizes);
  const Bundle *end = system->bundles + system->bundle_count;
  size_t cells = 0;
  for (const Bundle *bundle = system->bundles; bundle < end; bundle++)
    cells += (size_t)bundle->height * bundle->line_count;
  NarrowState *next;
  system->variable_stride = cells * cell;
  ALLOCATE(arena, next, VARIABLES * system->variable_stride, error);
  for (const Bundle *bundle = system->bundles; bundle < end; bundle++) {
    for (int line = 0; line < bundle->line_count; line++, next += bundle->height * cell) {
      bundle->lines[line].upwards = next;
      bundle->lines[line].downwards = next + bundle->height * upward;
    }
  }
  return STRAKE_OK;
}

static StrakeStatus list_outlets(Arena *arena, LineSystem *system, StrakeError *error) {
  const Space *space = system->space;
  const Mesh *mesh = space->in.mesh;
  const int most = system->bundle_count * LANES * ENDS;
  int count = 0;
  ALLOCATE(arena, system->outlets, most, error);
  ALLOCATE(arena, system->first_outlet, most + 1, error);
  ALLOCATE(arena, system->overflow, space->batch_count, error);
  for (int b = 0; b < system->bundle_count; b++) {
    for (int i = 0; i < system->bundles[b].count * ENDS; i++) {
      const int lane = i / ENDS, end = i % ENDS;
      const StackCell cell = stack_end(system->stacks, system->bundles[b].stack[lane], end);
      const StackCell beyond = stack_cell_beyond(mesh, cell);
      if (beyond.element < 0) continue;
      system->outlets[count++] =
          (Outlet){space->element_place[beyond.element], beyond, b, lane, end};
    }
  }
  qsort(system->outlets, (size_t)count, sizeof *system->outlets, by_place);
  for (int i = 0; i < count; i++) {
    const int batch = system->outlets[i].place.batch;
    if (!system->overflow[batch]) {
      ALLOCATE(arena, system->overflow[batch], batch_size(space, &space->batches[batch]), error);
      system->receiver_count++;
    }
    system->first_outlet[system->receiver_count] = i + 1;
  }
  return STRAKE_OK;
}

static StrakeStatus make_workshops(Arena *arena, LineSystem *system, StrakeError *error) {
  const LineSizes sizes = system->sizes;
  int layers = 0, highest = 0;
  for (int b = 0; b < system->bundle_count; b++) {
    layers += system->bundles[b].height;
    if (system->bundles[b].height > highest) highest = system->bundles[b].height;
  }
  const int useful = 1 + layers / FEWEST_LAYERS_PER_THREAD;
  system->threads = useful < system->space->in.threads ? useful : system->space->in.threads;
  ALLOCATE(arena, system->meetings, meeting_count(system->threads), error);
  ALLOCATE(arena, system->workshops, system->threads, error);
  for (LineWorkshop *shop = system->workshops; shop < system->workshops + system->threads; shop++) {
    ALLOCATE(arena, shop->solution, highest * sizes.nodes, error);
    ALLOCATE(arena, shop->cell, sizes.most_lines * sizes.block * sizes.block, error);
    for (int i = 0; i < 2; i++) {
      ALLOCATE(arena, shop->faces[i], sizes.most_lines * 4 * sizes.rank * sizes.rank, error);
    }
    ALLOCATE(arena, shop->carried, sizes.most_lines * sizes.rank * sizes.rank, error);
    ALLOCATE(arena, shop->work, sizes.block * sizes.block, error);
    ALLOCATE(arena, shop->pivots, sizes.block, error);
  }
  return STRAKE_OK;
}

StrakeStatus line_system_create(Arena *arena, const Space *space, const Stacks *stacks,
                                const double scale[VARIABLES], LineSystem **result,
                                StrakeError *error) {
  LineSystem *system;
  ALLOCATE(arena, system, 1, error);
  *system = (LineSystem){.space = space, .stacks = stacks, .sizes = line_sizes(space)};
  memcpy(system->scale, scale, sizeof system->scale);
  lagrange_evaluate(system->sizes.nodes, space->reference[PRODUCT_SHAPE].basis.node, 1,
                    system->at_top[0], system->at_top[1]);
  TRY(make_bundles(arena, system, error));
  TRY(number_lines(arena, system, error));
  TRY(place_factors(arena, system, error));
  TRY(list_outlets(arena, system, error));
  *result = system;
  return make_workshops(arena, system, error);
}

const Lanes *const *line_system_overflow(const LineSystem *system) {
  return (const Lanes *const *)system->overflow;
}

#include "krylov/chains.h"

#include "dg/side_view.h"
#include "hdg/element_jacobian.h"
#include "line/stacks.h"
#include "linear/dense.h"
#include "mesh/geometry.h"
#include "mesh/neighbour.h"

#include <omp.h>
#include <string.h>

/* A cell in a stack takes twice the memory and time of one alone, so it must be this much thinner
 * one way. */
static const double LEAST_ASPECT = 1.5;

/* With K the block that elimination leaves, and the links to the cells below and above:
 *   upwards:   y = K^-1 r + from[BOTTOM] (the top of y below)
 *   downwards: x = y + from[TOP] (the bottom of x above) */
typedef struct {
  int element, size, rank; /* the rank is how many numbers its ends see */
  int side[ENDS];          /* NO_SIDE where the chain ends */
  PackedMatrix inverse, from[ENDS];
} Cell;

typedef struct {
  ElementJacobian jacobian;
  double *work, *product, *carried, *solution;
  int *pivots;
} Workshop;

struct Chains {
  const Space *space;
  const double *scale;
  int count, *start;
  Cell *cells;
  SideView views[SHAPES][MAX_SIDES]; /* of the sides that have an opposite */
  Workshop *workshops;
};

static const SideView *view_of(const Chains *chains, const Cell *cell, int end) {
  return &chains->views[chains->space->in.mesh->elements[cell->element].shape][cell->side[end]];
}

/* `carried` brings from the cell below, and takes to the one above, how the top of the chain so far
 * answers a change above it. */
static bool eliminate(const Chains *chains, const Cell *cell, const Lanes *state, double shift,
                      Workshop *shop) {
  const int size = cell->size, rank = cell->rank;
  Links links = {.kind = LINKS_TO_SIDES};
  for (int end = 0; end < ENDS; end++) {
    if (cell->side[end] != NO_SIDE) links_add(&links, cell->side[end], rank);
  }
  element_jacobian_compute(&shop->jacobian, state, chains->scale, cell->element, &links);
  double *matrix = shop->jacobian.rate_by_own;
  const double *link = shop->jacobian.rate_by_link;
#pragma omp simd
  for (int i = 0; i < size * size; i++) matrix[i] = -matrix[i];
  for (int i = 0; i < size; i++) matrix[i * size + i] += shift;
  if (cell->side[BOTTOM] != NO_SIDE) {
    dense_multiply(size, rank, rank, 1, link, shop->carried, 0, shop->product);
    side_view_subtract(view_of(chains, cell, BOTTOM), shop->product, matrix);
  }
  if (!dense_invert(size, matrix, shop->work, shop->pivots)) return false;
  dense_pack(size, size, matrix, SINGLE_PRECISION, cell->inverse);
  for (int end = 0; end < ENDS; end++) {
    if (cell->side[end] == NO_SIDE) continue;
    dense_multiply(size, size, rank, 1, matrix, link, 0, shop->product);
    dense_pack(size, rank, shop->product, SINGLE_PRECISION, cell->from[end]);
    link += (size_t)size * rank;
  }
  for (int column = 0; column < rank && cell->side[TOP] != NO_SIDE; column++) {
    side_view_apply(view_of(chains, cell, TOP), shop->product + column * size,
                    shop->carried + column * rank);
  }
  return true;
}

StrakeStatus chains_factor(Chains *chains, const Lanes *state, const double *shift,
                           StrakeError *error) {
  int singular = -1;
#pragma omp parallel for num_threads(chains->space->in.threads) schedule(dynamic)                  \
    reduction(max                                                                                  \
              : singular)
  for (int c = 0; c < chains->count; c++) {
    for (const Cell *cell = chains->cells + chains->start[c];
         cell < chains->cells + chains->start[c + 1]; cell++) {
      if (!eliminate(chains, cell, state, shift[cell->element],
                     &chains->workshops[omp_get_thread_num()]))
        singular = cell->element;
    }
  }
  REQUIRE(singular < 0, error, STRAKE_FLOW_FAILED, "the Jacobian of element %lld is singular",
          (long long)chains->space->in.mesh->elements[singular].tag);
  return STRAKE_OK;
}

/* Of a cell in a vector, with a stride of LANES. */
static double *entries_of(const Chains *chains, const Cell *cell, Lanes *vector) {
  const Place place = chains->space->element_place[cell->element];
  return (double *)(vector + chains->space->batches[place.batch].offset) + place.lane;
}

static void add_from(const Chains *chains, const Cell *cell, int end, double *own) {
  if (cell->side[end] == NO_SIDE) return;
  const int step = end == TOP ? 1 : -1;
  double seen[cell->rank];
  side_view_apply(view_of(chains, cell + step, 1 - end), own + step * cell->size, seen);
  dense_packed_apply(cell->size, cell->rank, cell->from[end], SINGLE_PRECISION, 1, seen, own);
}

static void solve_chain(const Chains *chains, const Cell *cells, int height, Lanes *vector,
                        double *solution) {
  const int size = cells->size;
  memset(solution, 0, sizeof *solution * size * height);
  for (int level = 0; level < height; level++) {
    const double *entries = entries_of(chains, &cells[level], vector);
    double given[size];
    for (int i = 0; i < size; i++) given[i] = entries[i * LANES];
    dense_packed_apply(size, size, cells[level].inverse, SINGLE_PRECISION, 1, given,
                       solution + level * size);
    add_from(chains, &cells[level], BOTTOM, solution + level * size);
  }
  for (int level = height - 1; level >= 0; level--) {
    add_from(chains, &cells[level], TOP, solution + level * size);
    double *entries = entries_of(chains, &cells[level], vector);
    for (int i = 0; i < size; i++) entries[i * LANES] = solution[level * size + i];
  }
}

void chains_solve(const Chains *chains, Lanes *vector) {
#pragma omp parallel for num_threads(chains->space->in.threads) schedule(dynamic, 2 * LANES)
  for (int c = 0; c < chains->count; c++) {
    solve_chain(chains, chains->cells + chains->start[c], chains->start[c + 1] - chains->start[c],
                vector, chains->workshops[omp_get_thread_num()].solution);
  }
}

bool is_chained(Course course) {
  return course.side != NO_SIDE && course.aspect >= LEAST_ASPECT;
}

StrakeStatus chains_memory(const Mesh *mesh, int order, bool viscous, double *bytes,
                           StrakeError *error) {
  Arena scratch = {0};
  Course *courses;
  ALLOCATE(&scratch, courses, mesh->element_count, error);
  const StrakeStatus status = courses_choose(mesh, courses, error);
  *bytes = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    const double size = VARIABLES * shape_modes(mesh->elements[e].shape, order);
    const double rank = (1 + viscous) * size / (order + 1);
    *bytes += sizeof(float) * size * (size + (is_chained(courses[e]) ? ENDS * rank : 0));
  }
  arena_release(&scratch);
  return status;
}

static void add_stack(Chains *chains, const Stacks *stacks, int stack) {
  Cell *cell = chains->cells + chains->start[chains->count];
  const int height = stack_height(stacks, stack);
  for (int level = 0; level < height; level++, cell++) {
    const StackCell member = stacks->cells[stacks->start[stack] + level];
    *cell = (Cell){.element = member.element,
                   .side = {[BOTTOM] = level > 0 ? shape_opposite_side(member.top) : NO_SIDE,
                            [TOP] = level < height - 1 ? member.top : NO_SIDE}};
  }
  chains->start[++chains->count] = (int)(cell - chains->cells);
}

static StrakeStatus find_chains(Arena *arena, Arena *scratch, Chains *chains, StrakeError *error) {
  const Space *space = chains->space;
  const Mesh *mesh = space->in.mesh;
  Course *courses;
  bool *chained;
  Stacks stacks;
  int owned = 0;
  ALLOCATE(scratch, courses, mesh->element_count, error);
  ALLOCATE(scratch, chained, mesh->element_count, error);
  TRY(courses_choose(mesh, courses, error));
  for (int e = 0; e < mesh->element_count; e++) {
    chained[e] = space_owns(space, e) && is_chained(courses[e]);
    owned += space_owns(space, e);
  }
  TRY(stacks_find(scratch, mesh, courses, chained, &stacks, error));
  ALLOCATE(arena, chains->cells, owned, error);
  ALLOCATE(arena, chains->start, owned + 1, error);
  for (int s = 0; s < stacks.count; s++) add_stack(chains, &stacks, s);
  for (int e = 0; e < mesh->element_count; e++) {
    if (!space_owns(space, e) || chained[e]) continue;
    const int next = chains->start[chains->count];
    chains->cells[next] = (Cell){.element = e, .side = {NO_SIDE, NO_SIDE}};
    chains->start[++chains->count] = next + 1;
  }
  return STRAKE_OK;
}

/* Gives each matrix its place after `room`, in the order of use, and returns the bytes of each
 * half. With no room, only counts. */
static size_t place_factors(Chains *chains, char *const room[2]) {
  size_t used = 0;
  for (Cell *cell = chains->cells; cell < chains->cells + chains->start[chains->count]; cell++) {
    cell->size = VARIABLES * element_reference(chains->space, cell->element)->modes;
    for (int end = -1; end < ENDS; end++) {
      if (end >= 0 && cell->side[end] == NO_SIDE) continue;
      if (end >= 0) cell->rank = side_view_rank(view_of(chains, cell, end));
      if (room)
        *(end < 0 ? &cell->inverse : &cell->from[end]) =
            (PackedMatrix){{room[0] + used, room[1] + used}};
      used += dense_packed_bytes(cell->size, end < 0 ? cell->size : cell->rank, SINGLE_PRECISION);
    }
  }
  return used;
}

static StrakeStatus make_workshops(Arena *arena, Chains *chains, StrakeError *error) {
  const Space *space = chains->space;
  const size_t size = (size_t)VARIABLES * space->reference[PRODUCT_SHAPE].modes,
               rank = space_side_size(space);
  int highest = 0;
  for (int c = 0; c < chains->count; c++) {
    if (chains->start[c + 1] - chains->start[c] > highest)
      highest = chains->start[c + 1] - chains->start[c];
  }
  ALLOCATE(arena, chains->workshops, space->in.threads, error);
  for (Workshop *shop = chains->workshops; shop < chains->workshops + space->in.threads; shop++) {
    TRY(element_jacobian_create(arena, space, LINKS_TO_SIDES, &shop->jacobian, error));
    ALLOCATE(arena, shop->work, size * size, error);
    ALLOCATE(arena, shop->product, size * rank, error);
    ALLOCATE(arena, shop->carried, rank * rank, error);
    ALLOCATE(arena, shop->solution, highest * size, error);
    ALLOCATE(arena, shop->pivots, size, error);
  }
  return STRAKE_OK;
}

StrakeStatus chains_create(Arena *arena, const Space *space, const double scale[VARIABLES],
                           Chains **result, StrakeError *error) {
  Chains *chains;
  ALLOCATE(arena, chains, 1, error);
  *chains = (Chains){.space = space, .scale = scale};
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    for (int side = 0; side < space->reference[shape].sides; side++) {
      if (!shape_side_has_opposite(shape, side)) continue;
      TRY(side_view_create(arena, &space->reference[shape], side, 1 + space->viscous,
                           &chains->views[shape][side], error));
    }
  }
  Arena scratch = {0};
  const StrakeStatus status = find_chains(arena, &scratch, chains, error);
  arena_release(&scratch);
  TRY(status);
  char *room[2];
  for (int half = 0; half < 2; half++)
    ALLOCATE(arena, room[half], place_factors(chains, NULL), error);
  place_factors(chains, room);
  *result = chains;
  return make_workshops(arena, chains, error);
}

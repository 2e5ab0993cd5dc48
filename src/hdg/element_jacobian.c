#include "hdg/element_jacobian.h"

#include "dg/neighbour.h"

#include <string.h>

/* Balances truncation against round-off: the derivatives keep about ten digits. */
static const double RELATIVE_STEP = 0x1p-18;

Links element_links(const Space *space, int element) {
  const Mesh *mesh = space->in.mesh;
  Links links = {0};
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    if (neighbour < 0 || !space->in.implicit[neighbour]) continue;
    const int size = space->in.method.formulation == DG_IP
                         ? VARIABLES * space->reference[mesh->elements[neighbour].shape].modes
                         : space_block_size(space);
    links.link[links.count].side = side;
    links.link[links.count].start = links.size;
    links.link[links.count++].size = size;
    links.size += size;
  }
  return links;
}

StrakeStatus element_jacobian_create(Arena *arena, const Space *space, ElementJacobian *jacobian,
                                     StrakeError *error) {
  const size_t own = (size_t)VARIABLES * space->reference[QUADRILATERAL].modes;
  const size_t traces = (size_t)MAX_SIDES * space_block_size(space);
  const size_t links = space->in.method.formulation == DG_IP ? MAX_SIDES * own : traces;
  ALLOCATE(arena, jacobian->rate_by_own, own * own, error);
  ALLOCATE(arena, jacobian->rate_by_link, own * links, error);
  ALLOCATE(arena, jacobian->balance_by_own, traces * own, error);
  ALLOCATE(arena, jacobian->balance_by_link, traces * traces, error);
  return STRAKE_OK;
}

/* A block of unknowns, as [variable][entry], and the columns that belong to it. */
typedef struct {
  Lanes *values;
  int size;
  LoneSide *neighbour_side; /* whose neighbour these are, if any */
  double *rate, *balance;
} Unknowns;

static void evaluate_moved(ElementJacobian *jacobian, Unknowns unknowns, int first, int count,
                           const double *original, const double *step, double direction) {
  for (int lane = 0; lane < count; lane++) {
    unknowns.values[first + lane][lane] = original[lane] + direction * step[lane];
  }
  if (unknowns.neighbour_side) {
    lone_element_trace_neighbour(&jacobian->lone, unknowns.neighbour_side);
  }
  if (direction != 0) lone_element_evaluate(&jacobian->lone);
}

/* Writes `size` rows of `count` columns, which lie `height` apart. */
static void store_differences(const Lanes *ahead, const Lanes *behind, int size,
                              const double scale[VARIABLES], int count, int height, double *rows) {
  for (int v = 0, i = 0; v < VARIABLES; v++) {
    const double factor = 1 / (2 * RELATIVE_STEP * scale[v]);
    for (const int end = i + size / VARIABLES; i < end; i++) {
      const Lanes slope = factor * (ahead[i] - behind[i]);
      for (int lane = 0; lane < count; lane++) rows[lane * height + i] = slope[lane];
    }
  }
}

static void differentiate(ElementJacobian *jacobian, const double scale[VARIABLES],
                          Unknowns unknowns) {
  const LoneElement *lone = &jacobian->lone;
  const Links *links = &jacobian->links;
  const int balances = lone->space->in.method.formulation == DG_IP ? 0 : links->count;
  for (int first = 0; first < unknowns.size; first += LANES) {
    const int count = unknowns.size - first < LANES ? unknowns.size - first : LANES;
    double original[LANES];
    double step[LANES];
    for (int lane = 0; lane < count; lane++) {
      original[lane] = unknowns.values[first + lane][lane];
      step[lane] = RELATIVE_STEP * scale[(first + lane) / (unknowns.size / VARIABLES)];
    }
    Lanes rate[MAX_COEFFICIENTS];
    Lanes balance[MAX_SIDES][MAX_BLOCK_SIZE];
    evaluate_moved(jacobian, unknowns, first, count, original, step, 1);
    memcpy(rate, lone->rate, jacobian->size * sizeof(Lanes));
    for (int l = 0; l < balances; l++) {
      memcpy(balance[l], lone->sides[links->link[l].side].balance,
             links->link[l].size * sizeof(Lanes));
    }
    evaluate_moved(jacobian, unknowns, first, count, original, step, -1);
    store_differences(rate, lone->rate, jacobian->size, scale, count, jacobian->size,
                      unknowns.rate + first * jacobian->size);
    for (int l = 0; l < balances; l++) {
      store_differences(balance[l], lone->sides[links->link[l].side].balance, links->link[l].size,
                        scale, count, links->size,
                        unknowns.balance + first * links->size + links->link[l].start);
    }
    evaluate_moved(jacobian, unknowns, first, count, original, step, 0);
  }
}

void element_jacobian_compute(ElementJacobian *jacobian, const Space *space, const Lanes *state,
                              const double scale[VARIABLES], int element) {
  LoneElement *lone = &jacobian->lone;
  lone_element_load(lone, space, state, element);
  jacobian->size = batch_size(space, &lone->batch);
  jacobian->links = element_links(space, element);
  differentiate(jacobian, scale,
                (Unknowns){lone->coefficients, jacobian->size, NULL, jacobian->rate_by_own,
                           jacobian->balance_by_own});
  for (int l = 0; l < jacobian->links.count; l++) {
    LoneSide *side = &lone->sides[jacobian->links.link[l].side];
    const int start = jacobian->links.link[l].start;
    differentiate(
        jacobian, scale,
        (Unknowns){side->beyond, jacobian->links.link[l].size, side->neighbour ? side : NULL,
                   jacobian->rate_by_link + start * jacobian->size,
                   side->neighbour ? NULL
                                   : jacobian->balance_by_link + start * jacobian->links.size});
  }
}

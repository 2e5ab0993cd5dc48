/* The connected regions of a mesh, what the flow in each cannot change, and whether its boundaries
 * and sources allow a steady state at all. For a whole mesh. */
#ifndef STRAKE_SOLVER_STEADY_REGIONS_H
#define STRAKE_SOLVER_STEADY_REGIONS_H

#include "mesh/mesh.h"
#include "physics/problem.h"

/* The integral of weight . U, plus spin . (the angular momentum about `centre`), plus the potential
 * energy under `gravity`. */
typedef struct {
  char name[20];
  double weight[VARIABLES];
  double spin[3], centre[DIM]; /* in 2D the spin lies along z */
  double gravity[DIM];
} Invariant;

static inline bool invariant_spins(const Invariant *invariant) {
  return invariant->spin[0] != 0 || invariant->spin[1] != 0 || invariant->spin[2] != 0;
}

/* Whether it is more than a sum of the conserved variables' totals. */
static inline bool invariant_weighs_by_place(const Invariant *invariant) {
  bool weighs = invariant_spins(invariant);
  for (int d = 0; d < DIM; d++) weighs = weighs || invariant->gravity[d] != 0;
  return weighs;
}

enum { MOST_INVARIANTS = VARIABLES };

typedef struct {
  int count; /* zero unless the region is closed, and keeps its mass, which is the first */
  Invariant of[MOST_INVARIANTS];
} Invariants;

typedef struct {
  int count;
  int *of_element;
  Invariants *invariants; /* of each region */
  StrakeError obstacle;   /* why there is no steady state; STRAKE_OK if nothing is known */
} Regions;

StrakeStatus regions_find(Arena *arena, const Mesh *mesh, const Problem *problem, Regions *regions,
                          StrakeError *error);

/* What multiplies each conserved variable at a position. */
static inline void invariant_weights(const Invariant *invariant, const double position[DIM],
                                     double weights[VARIABLES]) {
  for (int v = 0; v < VARIABLES; v++) weights[v] = invariant->weight[v];
  double arm[3] = {0};
  for (int d = 0; d < DIM; d++) arm[d] = position[d] - invariant->centre[d];
  for (int d = 0; d < DIM; d++) {
    const int next = (d + 1) % 3, last = (d + 2) % 3;
    weights[DENSITY] -= invariant->gravity[d] * position[d];
    weights[MOMENTUM + d] += invariant->spin[next] * arm[last] - invariant->spin[last] * arm[next];
  }
}

#endif

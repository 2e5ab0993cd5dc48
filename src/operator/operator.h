/* The time derivative of either region, fused with the vector update that uses it.
 * Calls are collective, and bring the ghosts that they need in `state` up to date. */
#ifndef STRAKE_OPERATOR_OPERATOR_H
#define STRAKE_OPERATOR_OPERATOR_H

#include "dg/sweep.h"
#include "operator/held_rates.h"
#include "operator/update.h"

typedef struct {
  Space *space;
  Sweep sweep[REGIONS];
  Halo *state_halo[REGIONS], *gradient_halo[REGIONS];
  Lanes *gradient; /* of the mixed method, at the state last evaluated */
  HeldRates *held; /* NULL unless threads can take the regions side by side */
} Operator;

/* `spatial` starts zeroed, and is destroyed even after a failure. */
StrakeStatus operator_create(Arena *arena, Space *space, Operator *spatial, StrakeError *error);
void operator_destroy(Operator *spatial);

/* Returns whether the state was physical on every rank. */
bool operator_evaluate(Operator *spatial, Region region, double time, Lanes *state,
                       const Update *update);

bool operator_is_physical(const Operator *spatial, Region region, const Lanes *state);
bool operator_traces_are_physical(const Operator *spatial, const Lanes *state);

/* Sets `gradient` for the owned elements; nothing unless the space is mixed. */
void operator_update_gradient(Operator *spatial, double time, Lanes *state);

/* Sets each trace to the mean of its two sides. */
void operator_guess_traces(Operator *spatial, Lanes *state);

#endif

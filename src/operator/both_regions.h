/* Evaluates both regions at one state. Threads take them side by side where they can: a thread that
 * has a region to itself repeats no faces on a border, and keeps the region in its own cache. */
#ifndef STRAKE_OPERATOR_BOTH_REGIONS_H
#define STRAKE_OPERATOR_BOTH_REGIONS_H

#include "operator/operator.h"

/* Work that needs the implicit region's result, and sets the `extra` of the explicit update. That
 * must be NULL away from the interface. */
typedef struct {
  void *context;
  bool (*run)(void *context, int threads); /* returns whether to go on */
  bool light; /* it is local, and takes no longer than the implicit region */
} Sequel;

typedef struct {
  bool physical[REGIONS]; /* on every rank; true of a region that was not reached */
  double seconds[REGIONS], sequel_seconds; /* shares of the call's time */
} BothRegions;

/* The result does not depend on the number of threads. For a space without traces. Collective. */
BothRegions operator_evaluate_both(Operator *spatial, double time, Lanes *state,
                                   const Update *const updates[REGIONS], const Sequel *sequel);

#endif

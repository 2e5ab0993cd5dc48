/* The sum of vectors that a time step makes of a rate. */
#ifndef STRAKE_OPERATOR_UPDATE_H
#define STRAKE_OPERATOR_UPDATE_H

#include "dg/space.h"

enum { MAX_UPDATE_TERMS = 7 };

/* A second sum of an update's terms and rate, of which only the size is kept. */
typedef struct {
  double weight[MAX_UPDATE_TERMS];
  double rate_weight;
  State *squares; /* for each batch, the mean square over each of its elements */
} SideSum;

/* out = (base, unless dropped) + sum of weight * (term - base) + rate_weight * rate, on the
 * region's elements. Differences keep a constant state exactly. In the implicit region, the traces
 * of `out` get the residual of the trace equations. `out` may be a term, but not the state. */
typedef struct {
  const Lanes *base;
  bool drop_base;
  int count;
  const Lanes *term[MAX_UPDATE_TERMS];
  double weight[MAX_UPDATE_TERMS];
  double rate_weight;
  Lanes *out;
  /* NULL, or for each batch NULL or what `extra_weight` adds to its rate */
  const Lanes *const *extra;
  double extra_weight;
  const SideSum *side_sum; /* may be NULL */
  bool keep_positive;      /* scale `out` as dg/shocks/positivity.h does */
  bool check_out;          /* `out` must be physical too */
  bool equalise;           /* conserve exactly, even if the trace equations do not quite hold */
} Update;

/* Sets `size` entries of `out` from `offset` on, given their rate. Local. */
void update_run(const Update *update, size_t offset, int size, const Lanes *rate);

/* Applies all of an update to one batch, whose `rate` it may change. Local. */
void update_batch(const Space *space, const Batch *batch, const Update *update, Lanes *rate);

#endif

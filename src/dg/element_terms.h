/* What one batch of elements contributes on its own. `gradient` is the batch's part of the mixed
 * method's gradient, and is not read in other regions. */
#ifndef STRAKE_DG_ELEMENT_TERMS_H
#define STRAKE_DG_ELEMENT_TERMS_H

#include "dg/space.h"

/* Fills each side with what its face needs: values, then derivatives across or the gradient. */
void element_trace(const Space *space, const Batch *batch, const Lanes *coefficients,
                   const Lanes *gradient, Lanes *sides);

/* Batches' worth of coefficients that will be wanted soon, the soonest first. The flux loop has
 * little use for the memory bus, so it fetches them on the side. */
typedef struct {
  int count;
  const Lanes *stream[11];
  ptrdiff_t to_metric; /* in bytes, from this batch's metric to the next one's */
} Lookahead;

/* The time derivative, from the volume terms and what the faces left in `sides`.
 * Returns a bit for each lane whose state is physical at every point. */
unsigned element_rate(const Space *space, const Batch *batch, const Lanes *coefficients,
                      const Lanes *gradient, const Lanes *sides, const Lookahead *ahead,
                      Lanes *rate);

/* The volume terms of the flux along one reference axis alone, without the inverse mass. */
void element_axis_terms(const Space *space, const Batch *batch, const Lanes *coefficients, int axis,
                        Lanes *terms);

unsigned element_physical_lanes(const Space *space, const Batch *batch, const Lanes *coefficients);

void element_apply_inverse_mass(const Space *space, const Batch *batch, Lanes *coefficients);

#endif

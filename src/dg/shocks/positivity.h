/* Zhang and Shu's (2010) scaling of an element towards its mean, which keeps its totals. It holds
 * density and pressure above a share of their means, at all quadrature points and vertices. */
#ifndef STRAKE_DG_SHOCKS_POSITIVITY_H
#define STRAKE_DG_SHOCKS_POSITIVITY_H

#include "dg/space.h"

/* Lanes whose mean is not physical stay as they are. Within a parallel region, for space_scratch.
 * Returns whether anything changed. */
bool positivity_restore_batch(const Space *space, const Batch *batch, Lanes *coefficients);

/* The same for a region's owned elements. Local. */
bool positivity_restore(const Space *space, Region region, Lanes *state);

#endif

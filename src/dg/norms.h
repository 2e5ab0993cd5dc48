/* Root mean squares of state vectors. Every element counts alike, since a mesh is fine where the
 * flow matters. */
#ifndef STRAKE_DG_NORMS_H
#define STRAKE_DG_NORMS_H

#include "dg/sizes.h"
#include "dg/space.h"

/* For each owned batch of a region, the mean squares of `vector` less a constant, which may be
 * NULL. */
void squares_of_departure(const Space *space, Region region, const Lanes *vector,
                          const double constant[VARIABLES], State *squares);

/* The same for the part of the highest degree, in both regions. */
void squares_of_finest_part(const Space *space, const Lanes *vector, State *squares);

/* Over the mesh, from the squares of all owned batches. Collective. */
Sizes sizes_from_squares(const Space *space, const State *squares, const double scale[VARIABLES]);

/* The same for one variable of a batch. */
Lanes square_of_finest_part(const Reference *reference, const Lanes *values);

#endif

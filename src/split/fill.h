#ifndef STRAKE_SPLIT_FILL_H
#define STRAKE_SPLIT_FILL_H

#include "linear/linear_solver.h"
#include "mesh/mesh.h"

/* Of the direct factors of a region's global system, whose nodes are its inner faces if `hybrid`,
 * and otherwise its `elements`. Collective and agreed. */
StrakeStatus region_factor_size(const Mesh *mesh, const bool *implicit, int elements, bool hybrid,
                                FactorSize *size, StrakeError *error);

#endif

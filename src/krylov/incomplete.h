/* Block ILU(0) of shift - d rate / d state on this rank's elements, for a space of low order.
 * Local. */
#ifndef STRAKE_KRYLOV_INCOMPLETE_H
#define STRAKE_KRYLOV_INCOMPLETE_H

#include "hdg/element_jacobian.h"
#include "krylov/linearised.h"
#include "linear/block_lu.h"

typedef struct {
  const Space *space;
  BlockMatrix matrix; /* a node for each lane of each batch; small blocks are padded */
  Scaling scaling;
  BlockLu lu;
  ElementJacobian *jacobians; /* one for each thread */
  double *vector;
} Incomplete;

/* `factors` starts zeroed, and is released even after a failure. */
StrakeStatus incomplete_create(Arena *arena, const Space *space, Incomplete *factors,
                               StrakeError *error);
void incomplete_release(Incomplete *factors);

/* A singular matrix gives STRAKE_FLOW_FAILED. */
StrakeStatus incomplete_factor(Incomplete *factors, const Linearised *matrix, StrakeError *error);

/* In place, on a vector in units of the flow's scales. */
void incomplete_solve(const Incomplete *factors, Lanes *vector);

#endif

/* The same equations at order 1. They carry the smooth part of a correction across the mesh, which
 * chains would move by one cell an iteration. Calls are collective, but for the first two. */
#ifndef STRAKE_KRYLOV_COARSE_LEVEL_H
#define STRAKE_KRYLOV_COARSE_LEVEL_H

#include "krylov/gmres.h"
#include "krylov/incomplete.h"

typedef struct {
  const Space *fine;
  Operator spatial;
  Linearised matrix;
  Incomplete factors;
  Gmres gmres;
  bool usable;
  Lanes *vector;
  double *at_points[SHAPES]; /* its basis at the fine rule's points, as [point][mode] */
  double *in_fine[SHAPES];   /* and in the fine basis, as [fine mode][mode] */
} CoarseLevel;

/* `level` starts zeroed, stays where it is, and is released even after a failure. */
StrakeStatus coarse_level_create(Arena *arena, const Space *fine, Equations equations,
                                 CoarseLevel *level, StrakeError *error);
void coarse_level_release(CoarseLevel *level);

/* Linearises at a fine state. Where that fails at order 1, the level corrects nothing. */
StrakeStatus coarse_level_prepare(CoarseLevel *level, const Lanes *state, StrakeError *error);

/* Sets a fine correction for a fine residual. */
void coarse_level_correct(CoarseLevel *level, const Lanes *residual, Lanes *correction);

#endif

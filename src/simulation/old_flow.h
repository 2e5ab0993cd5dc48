/* A checkpoint's flow in memory, to be evaluated anywhere. */
#ifndef STRAKE_SIMULATION_OLD_FLOW_H
#define STRAKE_SIMULATION_OLD_FLOW_H

#include "element/basis.h"
#include "mesh/locate.h"
#include "output/checkpoint/checkpoint.h"

enum { CHUNK_ELEMENTS = 256 };

typedef void (*ElementVisitor)(void *context, int element, const double *coefficients, int count);

/* Shows every rank each element's conserved variables in turn. Collective. */
StrakeStatus old_flow_visit(Arena *arena, const Ranks *ranks, Checkpoint *checkpoint,
                            ElementVisitor visit, void *context, StrakeError *error);

/* Valid while the checkpoint is open. */
typedef struct {
  const CheckpointInfo *info;
  MeshLocator *locator;
  Basis bases[SHAPES];
  bool *needed;
  double **coefficients; /* by element; NULL where not needed */
} OldFlow;

/* Keeps the elements that a projection into `solver` needs on this rank, or with NULL all of them.
 * Spoils that solver's state. Collective. */
StrakeStatus old_flow_read(Arena *arena, const Ranks *ranks, Checkpoint *checkpoint, Solver *solver,
                           OldFlow *old, StrakeError *error);

void old_flow_evaluate(const OldFlow *old, MeshPlace place, double conserved[VARIABLES]);

#endif

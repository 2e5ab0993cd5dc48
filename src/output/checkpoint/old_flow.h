/* A checkpoint's flow in memory, to be evaluated anywhere. */
#ifndef STRAKE_OUTPUT_CHECKPOINT_OLD_FLOW_H
#define STRAKE_OUTPUT_CHECKPOINT_OLD_FLOW_H

#include "element/basis.h"
#include "mesh/locate.h"
#include "output/checkpoint/checkpoint.h"

/* Valid while the checkpoint is open. */
typedef struct {
  const Mesh *mesh; /* the checkpoint's, or the piece of it that this rank needs */
  MeshLocator *locator;
  int quantities;
  Basis bases[SHAPES];
  double **coefficients; /* by element; NULL where not needed */
  bool *needed;
  double farthest; /* of the expected points from the mesh */
} OldFlow;

/* Where a rank will evaluate the flow: in the elements of `mesh` that it owns, at the points which
 * `announce` passes to old_flow_expect. That is local, and may be called several times. */
typedef struct {
  const Mesh *mesh;
  void (*announce)(void *context, OldFlow *old);
  void *context;
} OldFlowUse;

void old_flow_expect(OldFlow *old, const double position[DIM]);

/* Keeps what the use needs, or with NULL everything. Collective and agreed. */
StrakeStatus old_flow_read(Arena *arena, Checkpoint *checkpoint, StoredField field,
                           const OldFlowUse *use, OldFlow *old, StrakeError *error);

/* At a place from the flow's locator. */
void old_flow_evaluate(const OldFlow *old, MeshPlace place, double *values);

#endif

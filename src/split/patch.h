/* Measures the stable step of the stiffest explicit elements together. The patch, and so the
 * result, does not depend on how the mesh is shared out. */
#ifndef STRAKE_SPLIT_PATCH_H
#define STRAKE_SPLIT_PATCH_H

#include "split/step_estimate.h"

typedef struct {
  bool *member; /* for each element */
  int count;    /* over all ranks; zero if nothing is explicit */
  double step;  /* of patch_stable_step */
} Patch;

/* From those with the shortest `steps`. Collective and agreed. */
StrakeStatus patch_measure(Arena *arena, const StepEstimate *estimate, const bool *implicit,
                           const double *steps, bool across_lines, Patch *patch,
                           StrakeError *error);

#endif

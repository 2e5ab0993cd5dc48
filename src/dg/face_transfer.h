/* Moves lanes between the sides of element batches and one side of a face batch. */
#ifndef STRAKE_DG_FACE_TRANSFER_H
#define STRAKE_DG_FACE_TRANSFER_H

#include "dg/space.h"

/* `held[s]` is the side that source s names. */
void face_gather(const Space *space, const FaceBatch *face, int side, Lanes *const *held,
                 int blocks, Lanes *nodes);
void face_scatter(const Space *space, const FaceBatch *face, int side, const Lanes *nodes,
                  int blocks, Lanes *const *held);

/* In place, for a side whose lanes share the orientation. Gathering orients a side like this, and
 * scattering with the inverse. */
void side_orient(const Space *space, const FaceReference *face, int orientation, int blocks,
                 Lanes *side);

#endif

/* Moves lanes between the sides of element batches and one side of a face batch. */
#ifndef STRAKE_DG_FACE_TRANSFER_H
#define STRAKE_DG_FACE_TRANSFER_H

#include "dg/space.h"

/* `held[s]` is the side that source s names; `size` is in Lanes, a multiple of VARIABLES. */
void face_gather(const FaceBatch *face, int side, Lanes *const *held, int size, Lanes *nodes);
void face_scatter(const FaceBatch *face, int side, const Lanes *nodes, int size,
                  Lanes *const *held);

#endif

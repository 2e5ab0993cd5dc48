/* Moves lanes between the sides of element batches and a face batch.
 * The right side's nodes are reversed on the way, so that both sides of a face run the same way. */
#ifndef STRAKE_DG_FACE_TRANSFER_H
#define STRAKE_DG_FACE_TRANSFER_H

#include "dg/space.h"

/* `sides` are those of the source's batch. The first source of a side sets every lane. */
void face_gather(const Space *space, const FaceSource *source, bool first, int side, int blocks,
                 const Lanes *sides, Lanes *nodes);
void face_scatter(const Space *space, const FaceSource *source, int side, int blocks,
                  const Lanes *nodes, Lanes *sides);

#endif

#include "dg/boundary_points.h"

#include "dg/element_terms.h"
#include "dg/face_transfer.h"

#include <string.h>

/* The first block alone, or all that the region's faces take. */
static void gather_nodes(const Space *space, const FaceBatch *face, const Lanes *state,
                         const Lanes *gradient, int blocks, Lanes *nodes) {
  const int side_size = space_side_size(space);
  Lanes kept[LANES][side_size];
  Lanes *held[LANES] = {0};
  for (int s = 0; s < face->source_count[LEFT]; s++) {
    const FaceSource *source = &face->sources[LEFT][s];
    const Batch *batch = &space->batches[source->batch];
    const Reference *reference = batch_reference(space, batch);
    Lanes sides[MAX_SIDES * side_size];
    if (blocks == 1) {
      reference->kernels.trace(reference, state + batch->offset, false, sides);
    } else {
      element_trace(space, batch, state + batch->offset, gradient + batch->gradient_offset, sides);
    }
    held[s] = memcpy(kept[s], sides + source->side * side_size, sizeof kept[s]);
  }
  face_gather(space, face, LEFT, held, blocks, nodes);
}

void boundary_points(const Space *space, const FaceBatch *face, const Lanes *state,
                     const Lanes *gradient, Point *points) {
  const SideContent content = side_input(space, face->region[LEFT]);
  Lanes nodes[space_side_size(space)];
  gather_nodes(space, face, state, gradient, side_blocks(content), nodes);
  face_to_points(space, face, LEFT, content, nodes, points);
}

void boundary_points_along(const Space *space, const FaceBatch *face, const Lanes *state,
                           Point *points) {
  Lanes nodes[space_side_size(space)];
  gather_nodes(space, face, state, NULL, 1, nodes);
  face->reference->kernels.with_slopes(face->reference, nodes, nodes, points);
}

#include "dg/face_transfer.h"

#include <stddef.h>

/* `merge` keeps the lanes of the target that the route does not take. */
INLINE void transfer(int nodes, int blocks, bool reverse, bool merge, LaneRoute route,
                     const Lanes *restrict from, Lanes *restrict to) {
  for (int block = 0; block < blocks; block++) {
    EACH(v, 0, VARIABLES) {
      _Pragma("GCC unroll 4") for (int n = 0; n < nodes; n++) {
        const Lanes source = from[reverse ? nodes - 1 - n : n];
        to[n] = lanes_route(merge ? to[n] : source, route, source);
      }
      from += nodes;
      to += nodes;
    }
  }
}

INLINE void transfer_any(int nodes, int blocks, bool reverse, bool merge, LaneRoute route,
                         const Lanes *from, Lanes *to) {
  EACH(usual, 2, 6) {
    if (nodes != usual) continue;
    if (reverse) transfer(usual, blocks, true, merge, route, from, to);
    if (!reverse) transfer(usual, blocks, false, merge, route, from, to);
    return;
  }
  transfer(nodes, blocks, reverse, merge, route, from, to);
}

static ptrdiff_t side_offset(const Space *space, const FaceSource *source) {
  return (ptrdiff_t)source->side * space->reference[QUADRILATERAL].side_size;
}

void face_gather(const Space *space, const FaceSource *source, bool first, int side, int blocks,
                 const Lanes *sides, Lanes *nodes) {
  const Lanes *from = sides + side_offset(space, source);
  if (first) {
    transfer_any(space_nodes(space), blocks, side == RIGHT, false, source->to_face, from, nodes);
  } else {
    transfer_any(space_nodes(space), blocks, side == RIGHT, true, source->to_face, from, nodes);
  }
}

void face_scatter(const Space *space, const FaceSource *source, int side, int blocks,
                  const Lanes *nodes, Lanes *sides) {
  Lanes *to = sides + side_offset(space, source);
  if (source->to_element.taken == ALL_LANES) {
    transfer_any(space_nodes(space), blocks, side == RIGHT, false, source->to_element, nodes, to);
  } else {
    transfer_any(space_nodes(space), blocks, side == RIGHT, true, source->to_element, nodes, to);
  }
}

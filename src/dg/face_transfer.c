#include "dg/face_transfer.h"

/* Each moves `count` Lanes through registers, once for all sources. */

INLINE void gather_run(int count, const FaceBatch *face, int side, Lanes *const *held, int start,
                       Lanes *nodes) {
  Lanes run[16];
  EACH(i, 0, count) run[i] = lanes_of(0);
  for (int s = 0; s < face->source_count[side]; s++) {
    const LaneRoute route = face->sources[side][s].to_face;
    const Lanes *from = held[s] + start;
    EACH(i, 0, count) run[i] = lanes_route(run[i], route, from[i]);
  }
  EACH(i, 0, count) nodes[start + i] = run[i];
}

INLINE void scatter_run(int count, const FaceBatch *face, int side, const Lanes *nodes, int start,
                        Lanes *const *held) {
  Lanes run[16];
  EACH(i, 0, count) run[i] = nodes[start + i];
  for (int s = 0; s < face->source_count[side]; s++) {
    const LaneRoute route = face->sources[side][s].to_element;
    Lanes *to = held[s] + start;
    EACH(i, 0, count) to[i] = lanes_route(to[i], route, run[i]);
  }
}

enum { LONG_RUN = VECTOR_REGISTERS / 2, SHORT_RUN = 4 };

static bool needs_orienting(const FaceBatch *face, int side) {
  for (int s = 0; s < face->source_count[side] && !RIGHT_RUNS_BACKWARDS; s++) {
    if (face->sources[side][s].orientation != ORIENTATION_SAME) return true;
  }
  return false;
}

/* The rest move the entries [start, end), which are whole rows of nodes. */

static void gather_oriented(const FaceBatch *face, int side, Lanes *const *held, int start, int end,
                            Lanes *nodes) {
  const int count = face->reference->nodes;
  for (int i = start; i < end; i++) nodes[i] = lanes_of(0);
  for (int s = 0; s < face->source_count[side]; s++) {
    const FaceSource source = face->sources[side][s];
    const uint8_t *own = face->reference->oriented[source.orientation];
    for (int first = start; first < end; first += count) {
      for (int n = 0; n < count; n++)
        nodes[first + n] = lanes_route(nodes[first + n], source.to_face, held[s][first + own[n]]);
    }
  }
}

static void scatter_oriented(const FaceBatch *face, int side, const Lanes *nodes, int start,
                             int end, Lanes *const *held) {
  const int count = face->reference->nodes;
  for (int s = 0; s < face->source_count[side]; s++) {
    const FaceSource source = face->sources[side][s];
    const uint8_t *own = face->reference->oriented[source.orientation];
    for (int first = start; first < end; first += count) {
      Lanes *to = held[s] + first;
      for (int n = 0; n < count; n++)
        to[own[n]] = lanes_route(to[own[n]], source.to_element, nodes[first + n]);
    }
  }
}

static void gather_range(const FaceBatch *face, int side, Lanes *const *held, int done, int end,
                         Lanes *nodes) {
  if (needs_orienting(face, side)) {
    gather_oriented(face, side, held, done, end, nodes);
    return;
  }
  for (; done + LONG_RUN <= end; done += LONG_RUN)
    gather_run(LONG_RUN, face, side, held, done, nodes);
  for (; done + SHORT_RUN <= end; done += SHORT_RUN)
    gather_run(SHORT_RUN, face, side, held, done, nodes);
  for (; done < end; done++) gather_run(1, face, side, held, done, nodes);
}

static void scatter_range(const FaceBatch *face, int side, const Lanes *nodes, int done, int end,
                          Lanes *const *held) {
  if (needs_orienting(face, side)) {
    scatter_oriented(face, side, nodes, done, end, held);
    return;
  }
  for (; done + LONG_RUN <= end; done += LONG_RUN)
    scatter_run(LONG_RUN, face, side, nodes, done, held);
  for (; done + SHORT_RUN <= end; done += SHORT_RUN)
    scatter_run(SHORT_RUN, face, side, nodes, done, held);
  for (; done < end; done++) scatter_run(1, face, side, nodes, done, held);
}

/* A product face's blocks fill their room, and so move as one. */
static int range_length(const FaceReference *reference, int blocks) {
  return reference->block_size * (reference->shape == PRODUCT_FACE ? blocks : 1);
}

void face_gather(const Space *space, const FaceBatch *face, int side, Lanes *const *held,
                 int blocks, Lanes *nodes) {
  const int room = space_block_room(space), length = range_length(face->reference, blocks);
  for (int start = 0; start + length <= blocks * room; start += room)
    gather_range(face, side, held, start, start + length, nodes);
}

void face_scatter(const Space *space, const FaceBatch *face, int side, const Lanes *nodes,
                  int blocks, Lanes *const *held) {
  const int room = space_block_room(space), length = range_length(face->reference, blocks);
  for (int start = 0; start + length <= blocks * room; start += room)
    scatter_range(face, side, nodes, start, start + length, held);
}

void side_orient(const Space *space, const FaceReference *face, int orientation, int blocks,
                 Lanes *side) {
  if (orientation == ORIENTATION_SAME) return;
  const int count = face->nodes;
  for (int row = 0; row < blocks * VARIABLES; row++) {
    Lanes *nodes = side + side_row_start(space, face, row);
    Lanes given[count];
    for (int n = 0; n < count; n++) given[n] = nodes[face->oriented[orientation][n]];
    for (int n = 0; n < count; n++) nodes[n] = given[n];
  }
}

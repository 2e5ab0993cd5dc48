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

static void gather_oriented(const Space *space, const FaceBatch *face, int side, Lanes *const *held,
                            int size, Lanes *nodes) {
  const int count = space_face_nodes(space);
  for (int i = 0; i < size; i++) nodes[i] = lanes_of(0);
  for (int s = 0; s < face->source_count[side]; s++) {
    const FaceSource source = face->sources[side][s];
    const uint8_t *own = space->oriented[source.orientation];
    for (int first = 0; first < size; first += count) {
      for (int n = 0; n < count; n++)
        nodes[first + n] = lanes_route(nodes[first + n], source.to_face, held[s][first + own[n]]);
    }
  }
}

static void scatter_oriented(const Space *space, const FaceBatch *face, int side,
                             const Lanes *nodes, int size, Lanes *const *held) {
  const int count = space_face_nodes(space);
  for (int s = 0; s < face->source_count[side]; s++) {
    const FaceSource source = face->sources[side][s];
    const uint8_t *own = space->oriented[source.orientation];
    for (int first = 0; first < size; first += count) {
      Lanes *to = held[s] + first;
      for (int n = 0; n < count; n++)
        to[own[n]] = lanes_route(to[own[n]], source.to_element, nodes[first + n]);
    }
  }
}

void face_gather(const Space *space, const FaceBatch *face, int side, Lanes *const *held,
                 int blocks, Lanes *nodes) {
  const int size = blocks * space_block_size(space);
  if (needs_orienting(face, side)) {
    gather_oriented(space, face, side, held, size, nodes);
    return;
  }
  int done = 0;
  for (; done + LONG_RUN <= size; done += LONG_RUN)
    gather_run(LONG_RUN, face, side, held, done, nodes);
  for (; done + SHORT_RUN <= size; done += SHORT_RUN)
    gather_run(SHORT_RUN, face, side, held, done, nodes);
  for (; done < size; done++) gather_run(1, face, side, held, done, nodes);
}

void face_scatter(const Space *space, const FaceBatch *face, int side, const Lanes *nodes,
                  int blocks, Lanes *const *held) {
  const int size = blocks * space_block_size(space);
  if (needs_orienting(face, side)) {
    scatter_oriented(space, face, side, nodes, size, held);
    return;
  }
  int done = 0;
  for (; done + LONG_RUN <= size; done += LONG_RUN)
    scatter_run(LONG_RUN, face, side, nodes, done, held);
  for (; done + SHORT_RUN <= size; done += SHORT_RUN)
    scatter_run(SHORT_RUN, face, side, nodes, done, held);
  for (; done < size; done++) scatter_run(1, face, side, nodes, done, held);
}

void side_orient(const Space *space, int orientation, int blocks, Lanes *nodes) {
  if (orientation == ORIENTATION_SAME) return;
  const int count = space_face_nodes(space);
  for (int row = 0; row < blocks * VARIABLES; row++, nodes += count) {
    Lanes given[count];
    for (int n = 0; n < count; n++) given[n] = nodes[space->oriented[orientation][n]];
    for (int n = 0; n < count; n++) nodes[n] = given[n];
  }
}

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

enum { LONG_RUN = VECTOR_REGISTERS / 2 };

void face_gather(const FaceBatch *face, int side, Lanes *const *held, int size, Lanes *nodes) {
  int done = 0;
  for (; done + LONG_RUN <= size; done += LONG_RUN)
    gather_run(LONG_RUN, face, side, held, done, nodes);
  for (; done < size; done += VARIABLES) gather_run(VARIABLES, face, side, held, done, nodes);
}

void face_scatter(const FaceBatch *face, int side, const Lanes *nodes, int size,
                  Lanes *const *held) {
  int done = 0;
  for (; done + LONG_RUN <= size; done += LONG_RUN)
    scatter_run(LONG_RUN, face, side, nodes, done, held);
  for (; done < size; done += VARIABLES) scatter_run(VARIABLES, face, side, nodes, done, held);
}

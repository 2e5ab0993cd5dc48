#include "dg/face_transfer.h"

#include <string.h>

/* Each function below moves the entries [start, end), which are whole blocks. */
typedef struct {
  ptrdiff_t start, end;
} Range;

/* The commonest case, of a row of faces one lane off two batches, takes one shuffle. */

static void gather_shifted(const SideOrigin *origin, Lanes *const *held, Range range,
                           Lanes *restrict nodes) {
  const LaneRoute route = origin->to_face;
  const uint8_t of_second = origin->to_element.taken;
  const Lanes *first = held[0], *second = held[1];
  for (ptrdiff_t start = range.start; start < range.end; start += VARIABLES) {
    EACH(i, 0, VARIABLES) {
      nodes[start + i] =
          lanes_shuffle(route, lanes_blend(first[start + i], of_second, second[start + i]));
    }
  }
}

static void scatter_shifted(const SideOrigin *origin, const Lanes *nodes, Range range,
                            Lanes *const *held) {
  const LaneRoute route = origin->to_element;
  Lanes *first = held[0], *second = held[1];
  for (ptrdiff_t start = range.start; start < range.end; start += VARIABLES) {
    EACH(i, 0, VARIABLES) {
      const Lanes moved = lanes_shuffle(route, nodes[start + i]);
      first[start + i] = lanes_blend(moved, route.taken, first[start + i]);
      second[start + i] = lanes_blend(second[start + i], route.taken, moved);
    }
  }
}

/* With eight lanes a face has fewer sources than lanes, and a shuffle for each is cheap. */

static bool goes_by_sources(const SideOrigin *origin) {
  return LANES > 4 && !origin->oriented;
}

/* A run of entries stays in registers while the sources go by. */
enum { LONG_RUN = (DIM == 2 ? 4 : 2) * VARIABLES };

INLINE void gather_run(const FaceBatch *face, int side, Lanes *const *held, ptrdiff_t start,
                       int length, Lanes *nodes) {
  Lanes run[LONG_RUN];
  EACH(i, 0, length) run[i] = lanes_of(0);
  for (int s = 0; s < face->source_count[side]; s++) {
    const LaneRoute route = face->sources[side][s].to_face;
    const Lanes *from = address_held(held[s] + start);
    EACH(i, 0, length) run[i] = lanes_route(run[i], route, from[i]);
  }
  EACH(i, 0, length) nodes[start + i] = run[i];
}

INLINE void scatter_run(const FaceBatch *face, int side, const Lanes *nodes, ptrdiff_t start,
                        int length, Lanes *const *held) {
  Lanes run[LONG_RUN];
  EACH(i, 0, length) run[i] = nodes[start + i];
  for (int s = 0; s < face->source_count[side]; s++) {
    const LaneRoute route = face->sources[side][s].to_element;
    Lanes *to = address_held(held[s] + start);
    EACH(i, 0, length) lanes_store_routed(to + i, route, run[i]);
  }
}

static void gather_by_sources(const FaceBatch *face, int side, Lanes *const *held, Range range,
                              Lanes *nodes) {
  ptrdiff_t at = range.start;
  for (; at + LONG_RUN <= range.end; at += LONG_RUN)
    gather_run(face, side, held, at, LONG_RUN, nodes);
  for (; at < range.end; at += VARIABLES) gather_run(face, side, held, at, VARIABLES, nodes);
}

static void scatter_by_sources(const FaceBatch *face, int side, const Lanes *nodes, Range range,
                               Lanes *const *held) {
  ptrdiff_t at = range.start;
  for (; at + LONG_RUN <= range.end; at += LONG_RUN)
    scatter_run(face, side, nodes, at, LONG_RUN, held);
  for (; at < range.end; at += VARIABLES) scatter_run(face, side, nodes, at, VARIABLES, held);
}

/* Otherwise the numbers move one by one. */

INLINE double *lane_start(const SideOrigin *origin, Lanes *const *held, int lane) {
  return (double *)held[origin->source[lane]] + origin->to_face.from[lane];
}

INLINE Lanes from_each_lane(const double *const from[LANES], ptrdiff_t entry) {
  Lanes gathered = {0};
  EACH(lane, 0, LANES) gathered[lane] = from[lane][entry * LANES];
  return gathered;
}

static void gather_by_lanes(const FaceBatch *face, const SideOrigin *origin, Lanes *const *held,
                            Range range, Lanes *restrict nodes) {
  const ptrdiff_t count = face->reference->nodes;
  const double *first[LANES];
  const uint8_t *own[LANES];
  EACH(lane, 0, LANES) {
    first[lane] = lane_start(origin, held, lane);
    own[lane] = face->reference->oriented[origin->orientation[lane]];
  }
  if (!origin->oriented) {
    for (ptrdiff_t start = range.start; start < range.end; start += VARIABLES) {
      EACH(i, 0, VARIABLES) nodes[start + i] = from_each_lane(first, start + i);
    }
    return;
  }
  for (int n = 0; n < count; n++) {
    const double *from[LANES];
    EACH(lane, 0, LANES) from[lane] = first[lane] + own[lane][n] * LANES;
    for (ptrdiff_t block = range.start; block < range.end; block += VARIABLES * count) {
      EACH(v, 0, VARIABLES) nodes[block + v * count + n] = from_each_lane(from, block + v * count);
    }
  }
}

static void scatter_by_lanes(const FaceBatch *face, const SideOrigin *origin, const Lanes *nodes,
                             Range range, Lanes *const *held) {
  const ptrdiff_t count = face->reference->nodes;
  for (int lane = 0; lane < face->count; lane++) {
    double *to = lane_start(origin, held, lane);
    const double *from = (const double *)nodes + lane;
    const uint8_t *own = face->reference->oriented[origin->orientation[lane]];
    if (origin->orientation[lane] == ORIENTATION_SAME) {
      for (ptrdiff_t at = range.start * LANES; at < range.end * LANES; at += VARIABLES * LANES) {
        EACH(i, 0, VARIABLES) memcpy(to + at + i * LANES, from + at + i * LANES, sizeof *to);
      }
      continue;
    }
    for (ptrdiff_t block = range.start; block < range.end; block += VARIABLES * count) {
      for (int n = 0; n < count; n++) {
        EACH(v, 0, VARIABLES) {
          const ptrdiff_t row = block + v * count;
          memcpy(to + (row + own[n]) * LANES, from + (row + n) * LANES, sizeof *to);
        }
      }
    }
  }
}

/* A product face's blocks fill their room, and so move as one. */
static int range_length(const FaceReference *reference, int blocks) {
  return reference->block_size * (reference->shape == PRODUCT_FACE ? blocks : 1);
}

void face_gather(const Space *space, const FaceBatch *face, int side, Lanes *const *held,
                 int blocks, Lanes *nodes) {
  const SideOrigin *origin = &face->origin[side];
  const int room = space_block_room(space), length = range_length(face->reference, blocks);
  for (int start = 0; start + length <= blocks * room; start += room) {
    const Range range = {start, start + length};
    if (origin->shifted) {
      gather_shifted(origin, held, range, nodes);
    } else if (goes_by_sources(origin)) {
      gather_by_sources(face, side, held, range, nodes);
    } else {
      gather_by_lanes(face, origin, held, range, nodes);
    }
  }
}

void face_scatter(const Space *space, const FaceBatch *face, int side, const Lanes *nodes,
                  int blocks, Lanes *const *held) {
  const SideOrigin *origin = &face->origin[side];
  const int room = space_block_room(space), length = range_length(face->reference, blocks);
  for (int start = 0; start + length <= blocks * room; start += room) {
    const Range range = {start, start + length};
    if (origin->shifted) {
      scatter_shifted(origin, nodes, range, held);
    } else if (goes_by_sources(origin)) {
      scatter_by_sources(face, side, nodes, range, held);
    } else {
      scatter_by_lanes(face, origin, nodes, range, held);
    }
  }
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

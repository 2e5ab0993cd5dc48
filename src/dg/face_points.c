#include "dg/face_points.h"

static void turn_pair(Lanes *x, Lanes *y, Lanes cosine, Lanes sine) {
  const Lanes turned_x = cosine * *x - sine * *y;
  *y = sine * *x + cosine * *y;
  *x = turned_x;
}

static void turn_state(State *state, Lanes cosine, Lanes sine) {
  turn_pair(&state->of[MOMENTUM], &state->of[MOMENTUM + 1], cosine, sine);
}

static void turn_points(const FaceBatch *face, SideContent content, double direction, int count,
                        Point *points) {
  const Lanes cosine = face->turn_cos;
  const Lanes sine = direction * face->turn_sin;
  for (Point *point = points; point < points + count; point++) {
    if (content != SIDE_TENSOR) turn_state(&point->value, cosine, sine);
    if (content == SIDE_VALUES) continue;
    for (int d = 0; d < DIM; d++) turn_state(&point->derivative[d], cosine, sine);
    if (content == SIDE_DERIVATIVES) continue;
    for (int v = 0; v < VARIABLES; v++) {
      turn_pair(&point->derivative[0].of[v], &point->derivative[1].of[v], cosine, sine);
    }
  }
}

void face_to_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                    const Lanes *nodes, Point *points) {
  const SideKernels *kernels = space_side_kernels(space);
  const Line *line = space_line(space);
  if (content == SIDE_DERIVATIVES) {
    kernels->values_and_along(line, nodes, points);
  } else {
    kernels->values(line, nodes, &points->value);
  }
  for (int block = 1; block < side_blocks(content); block++) {
    kernels->values(line, nodes + block * space_block_size(space), &points->derivative[block - 1]);
  }
  if (face->turned && side == RIGHT) turn_points(face, content, 1, line->points, points);
}

void face_from_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                      Point *points, Lanes *nodes) {
  const SideKernels *kernels = space_side_kernels(space);
  const Line *line = space_line(space);
  const int block_size = space_block_size(space);
  if (face->turned && side == RIGHT) turn_points(face, content, -1, line->points, points);
  if (content == SIDE_DERIVATIVES) {
    kernels->test_values_and_along(line, points, nodes);
    kernels->test_values(line, &points->derivative[0], nodes + block_size);
  } else if (content == SIDE_VALUES) {
    kernels->test_values(line, &points->value, nodes);
  } else {
    for (int d = 0; d < DIM; d++) {
      kernels->test_values(line, &points->derivative[d], nodes + d * block_size);
    }
  }
}

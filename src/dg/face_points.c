#include "dg/face_points.h"

void face_turn(const Rotation *turn, bool back, Lanes *entries, ptrdiff_t stride) {
  Vector turned = {0};
  EACH(i, 0, DIM) {
    EACH(j, 0, DIM)
    turned.along[i] += (back ? turn->row[j].along[i] : turn->row[i].along[j]) * entries[j * stride];
  }
  EACH(i, 0, DIM) entries[i * stride] = turned.along[i];
}

static void turn_points(const Rotation *turn, SideContent content, bool back, int count,
                        Point *points) {
  for (Point *point = points; point < points + count; point++) {
    if (content != SIDE_TENSOR) face_turn(turn, back, &point->value.of[MOMENTUM], 1);
    if (content == SIDE_VALUES) continue;
    for (int d = 0; d < DIM; d++) face_turn(turn, back, &point->derivative[d].of[MOMENTUM], 1);
    if (content == SIDE_DERIVATIVES) continue;
    for (int v = 0; v < VARIABLES; v++)
      face_turn(turn, back, (Lanes *)point->derivative + v, VARIABLES);
  }
}

void face_to_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                    const Lanes *nodes, Point *points) {
  const FaceReference *reference = face->reference;
  if (content == SIDE_DERIVATIVES) {
    reference->kernels.values_and_along(reference, nodes, points);
  } else {
    reference->kernels.values(reference, nodes, &points->value);
  }
  for (int block = 1; block < side_blocks(content); block++) {
    reference->kernels.values(reference, nodes + block * space_block_room(space),
                              &points->derivative[block - 1]);
  }
  if (face->turn && side == RIGHT)
    turn_points(face->turn, content, false, reference->points, points);
}

void face_from_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                      Point *points, Lanes *nodes) {
  const FaceReference *reference = face->reference;
  const SideKernels *kernels = &reference->kernels;
  const int room = space_block_room(space);
  if (face->turn && side == RIGHT)
    turn_points(face->turn, content, true, reference->points, points);
  if (content == SIDE_DERIVATIVES) {
    kernels->test_values_and_along(reference, points, nodes);
    kernels->test_values(reference, &points->derivative[0], nodes + room);
  } else if (content == SIDE_VALUES) {
    kernels->test_values(reference, &points->value, nodes);
  } else {
    for (int d = 0; d < DIM; d++)
      kernels->test_values(reference, &points->derivative[d], nodes + d * room);
  }
}

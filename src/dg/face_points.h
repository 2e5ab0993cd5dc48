/* Moves one side of a face between its nodes and its quadrature points, where fluxes are found.
 * At the points the right side is in the left side's frame. */
#ifndef STRAKE_DG_FACE_POINTS_H
#define STRAKE_DG_FACE_POINTS_H

#include "dg/space.h"
#include "physics/viscous.h"

/* What a side's blocks hold, and so the members of each Point. */
typedef enum {
  SIDE_VALUES,      /* value */
  SIDE_DERIVATIVES, /* value and the derivative across; at the points, along too */
  SIDE_GRADIENT,    /* value, then the gradient along each axis */
  SIDE_TENSOR,      /* one block for each axis, held in `derivative` */
} SideContent;

static inline int side_blocks(SideContent content) {
  const int blocks[] = {1, 2, 1 + DIM, DIM};
  return blocks[content];
}

/* What a side brings to a flux, and what it takes back. */
static inline SideContent side_input(const Space *space, Region region) {
  if (!space->viscous) return SIDE_VALUES;
  return space_is_mixed(space, region) ? SIDE_GRADIENT : SIDE_DERIVATIVES;
}

static inline SideContent side_output(const Space *space, Region region) {
  return space_is_primal(space, region) ? SIDE_DERIVATIVES : SIDE_VALUES;
}

void face_turn_points(const FaceBatch *face, SideContent content, bool back, Point *points);

INLINE void face_to_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                           const Lanes *nodes, Point *points) {
  const FaceReference *reference = face->reference;
  const int room = space_block_room(space);
  if (content == SIDE_DERIVATIVES) {
    reference->kernels.with_slopes(reference, nodes, nodes + room, points);
  } else {
    reference->kernels.values(reference, nodes, &points->value);
    for (int block = 1; block < side_blocks(content); block++)
      reference->kernels.values(reference, nodes + block * room, &points->derivative[block - 1]);
  }
  if (face->turn && side == RIGHT) face_turn_points(face, content, false, points);
}

/* Integrates against the side's basis; spoils `points`. */
INLINE void face_from_points(const Space *space, const FaceBatch *face, int side,
                             SideContent content, Point *points, Lanes *nodes) {
  const FaceReference *reference = face->reference;
  const SideKernels *kernels = &reference->kernels;
  const int room = space_block_room(space);
  if (face->turn && side == RIGHT) face_turn_points(face, content, true, points);
  if (content == SIDE_DERIVATIVES) {
    kernels->test_with_slopes(reference, points, nodes, nodes + room);
  } else if (content == SIDE_VALUES) {
    kernels->test_values(reference, &points->value, nodes);
  } else {
    for (int d = 0; d < DIM; d++)
      kernels->test_values(reference, &points->derivative[d], nodes + d * room);
  }
}

/* Turns DIM entries, which lie `stride` apart, from the right side's frame to the left's, or back.
 */
void face_turn(const Rotation *turn, bool back, Lanes *entries, ptrdiff_t stride);

INLINE const FaceMetric *face_metric_at(const FaceBatch *face, int point) {
  return face->affine ? face->metric : face->metric + point;
}

/* Where a side keeps point `point` of the face. */
INLINE int side_point(int side, int count, int point) {
  return side == RIGHT && RIGHT_RUNS_BACKWARDS ? count - 1 - point : point;
}

/* The sign that turns a tangent of the face into the gradient of a side's own coordinate. */
INLINE double side_direction(int side) {
  return side == RIGHT && RIGHT_RUNS_BACKWARDS ? -1 : 1;
}

#endif

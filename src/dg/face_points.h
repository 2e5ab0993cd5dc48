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

void face_to_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                    const Lanes *nodes, Point *points);

/* Integrates against the side's basis; spoils `points`. */
void face_from_points(const Space *space, const FaceBatch *face, int side, SideContent content,
                      Point *points, Lanes *nodes);

INLINE const FaceMetric *face_metric_at(const FaceBatch *face, int point) {
  return face->affine ? face->metric : face->metric + point;
}

/* Where a side keeps point `point` of the face. */
INLINE int side_point(int side, int count, int point) {
  return side == LEFT ? point : count - 1 - point;
}

/* The gradient of a side's coordinate along the face. */
INLINE Vector along_gradient(const FaceMetric *metric, int side) {
  const Vector tangent = {{-metric->normal.along[1], metric->normal.along[0]}};
  return vector_plus(
      vector_scaled(side == LEFT ? metric->inverse_measure : -metric->inverse_measure, tangent),
      metric->along[side], metric->normal);
}

/* Density times the gradient at a point that holds SIDE_DERIVATIVES. */
INLINE Tensor side_gradient(const FaceMetric *metric, int side, Primitive flow,
                            const Point *point) {
  const Vector dual[DIM] = {vector_scaled(metric->across[side], metric->normal),
                            along_gradient(metric, side)};
  return weighted_gradient(flow, point->derivative, dual);
}

/* The gradient at a point that holds SIDE_GRADIENT. */
INLINE Tensor mixed_gradient(const Point *point) {
  Tensor gradient;
  EACH(d, 0, DIM) gradient.along[d] = point->derivative[d];
  return gradient;
}

/* Leaves `flux`, to be tested with the gradient of the basis: the adjoint term of the interior
 * penalty method. `normal_flux` is its product with the normal. */
INLINE void store_adjoint_term(const FaceMetric *metric, int side, Tensor flux, State normal_flux,
                               Point *point) {
  const State along = contract(flux, along_gradient(metric, side));
  point->derivative[0].of[DENSITY] = point->derivative[1].of[DENSITY] = lanes_of(0);
  EACH(v, MOMENTUM, VARIABLES) {
    point->derivative[0].of[v] = metric->across[side] * normal_flux.of[v];
    point->derivative[1].of[v] = along.of[v];
  }
}

#endif

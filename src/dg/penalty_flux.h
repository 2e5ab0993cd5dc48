/* The symmetric interior penalty flux (Hartmann and Houston 2008), one side at a time. Interior,
 * boundary and hybrid faces differ only in the state, weight and penalty that they give it. */
#ifndef STRAKE_DG_PENALTY_FLUX_H
#define STRAKE_DG_PENALTY_FLUX_H

#include "dg/face_points.h"

/* Returns the viscous flux from left to right, less the penalty on `jump`, which is the left value
 * less the right. `transport` is divided by the density. The derivatives in `point` are replaced by
 * the adjoint term, which is to be tested with those of the basis.
 *
 * Along a span, that term leaves out the normal stress of a jump in volume. Nothing balances it on
 * the faces across the span, so it would stir a flow that is the same all along. */
INLINE State penalty_flux(const FaceBatch *face, const FaceMetric *metric, int side,
                          Transport transport, Primitive flow, Lanes penalty, State jump,
                          Point *point) {
  const Vector normal = metric->normal;
  State slope =
      state_plus(state_scaled(metric->across[side], point->derivative[0]), -penalty, jump);
  EACH(a, 0, SIDE_DIM) slope = state_plus(slope, metric->along[side][a], point->derivative[1 + a]);
  State flux =
      viscous_flux_along(transport, flow.velocity, weighted_variation(flow, slope), normal);

  const Variation step = weighted_variation(flow, jump);
  const State of_step = viscous_flux_along(transport, flow.velocity, step, normal);
  point->derivative[0].of[DENSITY] = lanes_of(0);
  EACH(v, MOMENTUM, VARIABLES) point->derivative[0].of[v] = metric->across[side] * of_step.of[v];
  EACH(a, 0, SIDE_DIM) {
    const Vector tangent = side_tangent(metric, side, a);
    State *along = &point->derivative[1 + a];
    const State of_along = viscous_flux_across(
        transport, flow.velocity, weighted_variation(flow, *along), tangent, normal, lanes_of(1));
    const State adjoint = viscous_flux_across(transport, flow.velocity, step, normal, tangent,
                                              DIM == 2 ? lanes_of(1) : face->weights.in_plane[a]);
    along->of[DENSITY] = lanes_of(0);
    EACH(v, MOMENTUM, VARIABLES) {
      flux.of[v] += of_along.of[v];
      along->of[v] = adjoint.of[v] + metric->along[side][a] * of_step.of[v];
    }
  }
  return flux;
}

/* The viscous flux through the face at a point that holds SIDE_GRADIENT. */
INLINE State mixed_flux(const FaceMetric *metric, Transport transport, Primitive flow,
                        const Point *point) {
  Tensor gradient;
  EACH(d, 0, DIM) gradient.along[d] = point->derivative[d];
  return contract(viscous_flux(transport, flow.velocity, gradient), metric->normal);
}

#endif

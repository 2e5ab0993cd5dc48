/* The symmetric interior penalty flux (Hartmann and Houston 2008), one side at a time. Interior,
 * boundary and hybrid faces differ only in the state, weight and penalty that they give it. */
#ifndef STRAKE_DG_PENALTY_FLUX_H
#define STRAKE_DG_PENALTY_FLUX_H

#include "dg/face_points.h"

/* The viscous flux from left to right, less the penalty on `jump`, which is the left value less the
 * right. `transport` is divided by the density. */
INLINE State penalised_flux(const FaceMetric *metric, Vector normal, int side, Transport transport,
                            Primitive flow, State penalised_jump, const Point *point) {
  State slope = state_plus(state_scaled(lanes_of(-1), penalised_jump), metric->across[side],
                           point->derivative[0]);
  EACH(a, 0, SIDE_DIM) slope = state_plus(slope, metric->along[side][a], point->derivative[1 + a]);
  const Variation across = weighted_variation(flow, slope);
  Vector strain = momentum_of(across);
  Lanes swelling = 0.5 * dot(strain, normal);
  EACH(a, 0, SIDE_DIM) {
    const Vector tangent = side_tangent(metric, side, a);
    const Vector change = momentum_of(weighted_variation(flow, point->derivative[1 + a]));
    EACH(d, 0, DIM) swelling -= change.along[d] * tangent.along[d];
    strain = vector_plus(strain, dot(change, normal), tangent);
  }
  strain = vector_plus(strain, (2.0 / 3) * swelling, normal);
  State flux = with_work(vector_scaled(transport.viscosity, strain), flow.velocity);
  flux.of[ENERGY] += transport.conduction * across.of[ENERGY];
  return flux;
}

/* Replaces the derivatives in `point` by the adjoint term, which is to be tested with those of the
 * basis.
 *
 * Along a span, that term leaves out the normal stress of a jump in volume. Nothing balances it on
 * the faces across the span, so it would stir a flow that is the same all along. */
INLINE void leave_adjoint(const FaceBatch *face, const FaceMetric *metric, Vector normal, int side,
                          Transport transport, Primitive flow, State jump, Point *point) {
  const Variation variation = weighted_variation(flow, jump);
  const Vector step = vector_scaled(transport.viscosity, momentum_of(variation));
  const Lanes heat = transport.conduction * variation.of[ENERGY];
  const Lanes third = (1.0 / 3) * dot(step, normal);
  const Vector stress = vector_plus(step, third, normal);
  State across = with_work(stress, flow.velocity);
  across.of[ENERGY] += heat;
  point->derivative[0].of[DENSITY] = lanes_of(0);
  EACH(v, MOMENTUM, VARIABLES) point->derivative[0].of[v] = metric->across[side] * across.of[v];
  EACH(a, 0, SIDE_DIM) {
    const Vector tangent = side_tangent(metric, side, a);
    const Lanes swelling = DIM == 2 ? third + third : (third + third) * face->weights.in_plane[a];
    Vector along = vector_scaled(metric->along[side][a], stress);
    along = vector_plus(along, dot(step, tangent), normal);
    State adjoint = with_work(vector_plus(along, -swelling, tangent), flow.velocity);
    adjoint.of[ENERGY] += metric->along[side][a] * heat;
    EACH(v, 0, VARIABLES) point->derivative[1 + a].of[v] = adjoint.of[v];
  }
}

/* Both of those. */
INLINE State penalty_flux(const FaceBatch *face, const FaceMetric *metric, int side,
                          Transport transport, Primitive flow, Lanes penalty, State jump,
                          Point *point) {
  const Vector normal = vector_held(metric->normal);
  const State flux =
      penalised_flux(metric, normal, side, transport, flow, state_scaled(penalty, jump), point);
  leave_adjoint(face, metric, normal, side, transport, flow, jump, point);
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

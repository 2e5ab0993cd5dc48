/* The symmetric interior penalty flux (Hartmann and Houston 2008), one side at a time. Interior,
 * boundary and hybrid faces differ only in the state, weight and penalty that they give it. */
#ifndef STRAKE_DG_PENALTY_FLUX_H
#define STRAKE_DG_PENALTY_FLUX_H

#include "dg/face_points.h"
#include "dg/point_view.h"

/* The flow in which one side's viscous terms are taken. */
typedef struct {
  Vector velocity;
  Lanes total_energy;
  Lanes viscosity; /* over the density, and times the side's weight */
} SideFlow;

/* Density times: the stress on the face for a viscosity of one, and in the place of the energy, the
 * slope of the internal energy along the normal. The sums are kept apart until the end, so that
 * few steps wait for each other. */
INLINE State face_strain(const FaceMetric *metric, int side, const SideFlow *flow,
                         PointView point) {
  Lanes weight[DIM] = {lanes_held(metric->across[side])}, of_density[DIM];
  EACH(a, 0, SIDE_DIM) weight[1 + a] = lanes_held(metric->along[side][a]);
  State strain;
  EACH(j, 0, DIM) {
    of_density[j] = lanes_held(*view_entry(point.derivative[j], DENSITY));
    accumulate(&strain.of[DENSITY], j, weight[j], of_density[j]);
    accumulate(&strain.of[ENERGY], j, weight[j], *view_entry(point.derivative[j], ENERGY));
  }
  strain.of[ENERGY] -= flow->total_energy * strain.of[DENSITY];
  Vector across;
  Lanes shear[SIDE_DIM], stretch, swelling;
  EACH(d, 0, DIM) {
    const Lanes velocity = lanes_held(flow->velocity.along[d]);
    const Lanes normal = lanes_held(metric->normal.along[d]);
    EACH(j, 0, DIM) {
      const Lanes change =
          *view_entry(point.derivative[j], MOMENTUM + d) - velocity * of_density[j];
      accumulate(&across.along[d], j, weight[j], change);
      if (j == 0) continue;
      accumulate(&shear[j - 1], d, change, normal);
      accumulate(&stretch, d + j - 1, change, metric->tangent[j - 1].along[d]);
    }
    accumulate(&swelling, d, across.along[d], normal);
    strain.of[ENERGY] -= velocity * across.along[d];
  }
  swelling = (1.0 / 3) * (swelling - side_direction(side) * (stretch + stretch));
  EACH(d, 0, DIM) {
    Lanes sum = across.along[d];
    EACH(a, 0, SIDE_DIM) sum += side_direction(side) * shear[a] * metric->tangent[a].along[d];
    strain.of[MOMENTUM + d] = sum + swelling * metric->normal.along[d];
  }
  return strain;
}

/* A jump in velocity from right to left, as a strain of the face. */
typedef struct {
  Vector stress; /* on the face */
  Lanes third;   /* of the jump along the normal */
} JumpStrain;

INLINE JumpStrain jump_strain(const FaceMetric *metric, Vector step) {
  const Lanes third = (1.0 / 3) * dot(step, metric->normal);
  return (JumpStrain){vector_plus(step, third, metric->normal), third};
}

/* Its stress on a cut across the face, whose normal is one of the tangents.
 *
 * Along a span, this leaves out the normal stress of a jump in volume. Nothing balances it on the
 * faces across the span, so it would stir a flow that is the same all along. */
INLINE Vector jump_stress_along(const FaceBatch *face, const FaceMetric *metric, int axis,
                                Vector step, JumpStrain jump) {
  const Lanes twice = jump.third + jump.third;
  const Lanes swelling = DIM == 2 ? twice : twice * face->weights.in_plane[axis];
  return vector_plus(vector_scaled(dot(step, metric->tangent[axis]), metric->normal), -swelling,
                     metric->tangent[axis]);
}

/* What one side makes of a jump. */
typedef struct {
  Lanes viscosity; /* on the jump's stresses */
  Lanes energy;    /* the work of the stress on the face, and the heat; before that viscosity */
} JumpResponse;

/* Takes one side's viscous flux from `flux`, and adds its penalty. */
INLINE State less_viscous_flux(State flux, const SideFlow *flow, double conduction, State strain,
                               Lanes penalty, JumpStrain jump, JumpResponse response) {
  const Lanes held = penalty * response.viscosity;
  Lanes energy = conduction * strain.of[ENERGY];
  EACH(d, 0, DIM) {
    energy += flow->velocity.along[d] * strain.of[MOMENTUM + d];
    flux.of[MOMENTUM + d] -= flow->viscosity * strain.of[MOMENTUM + d];
    flux.of[MOMENTUM + d] += held * jump.stress.along[d];
  }
  flux.of[ENERGY] -= flow->viscosity * energy;
  flux.of[ENERGY] += held * response.energy;
  return flux;
}

/* These replace a derivative by the adjoint term, which is to be tested with that of the basis. */

INLINE void leave_adjoint_across(const FaceMetric *metric, int side, JumpStrain jump,
                                 JumpResponse response, PointView point) {
  const Lanes factor = response.viscosity * metric->across[side];
  State adjoint = {.of[ENERGY] = factor * response.energy};
  EACH(d, 0, DIM) adjoint.of[MOMENTUM + d] = factor * jump.stress.along[d];
  view_store(point.derivative[0], adjoint);
}

INLINE void leave_adjoint_along(const FaceMetric *metric, int side, int axis, Vector velocity,
                                JumpStrain jump, Vector stress, JumpResponse response,
                                PointView point) {
  const Lanes slant = metric->along[side][axis];
  const StateView adjoint = point.derivative[1 + axis];
  Lanes energy = slant * response.energy;
  *view_entry(adjoint, DENSITY) = lanes_of(0);
  EACH(d, 0, DIM) {
    const Lanes own = side_direction(side) * stress.along[d];
    energy += velocity.along[d] * own;
    *view_entry(adjoint, MOMENTUM + d) = response.viscosity * (slant * jump.stress.along[d] + own);
  }
  *view_entry(adjoint, ENERGY) = response.viscosity * energy;
}

/* All of it for one side: the viscous flux from left to right, less the penalty on `jump`, which is
 * the left value less the right. Leaves the adjoint term. `viscosity` is divided by the density,
 * and `conduction` is over the viscosity. */
INLINE State penalty_flux(const FaceBatch *face, const FaceMetric *metric, int side,
                          Lanes viscosity, double conduction, Primitive flow, Lanes penalty,
                          State jump, Point *point) {
  const PointView view = view_of(point);
  /* With both signs turned, less_viscous_flux adds. */
  const SideFlow own = {flow.velocity, flow.total_energy, -viscosity};
  const State strain = face_strain(metric, side, &own, view);
  const Variation variation = weighted_variation(flow, jump);
  const Vector step = momentum_of(variation);
  const JumpStrain of_jump = jump_strain(metric, step);
  const JumpResponse response = {viscosity, dot(flow.velocity, of_jump.stress) +
                                                conduction * variation.of[ENERGY]};
  const State flux =
      less_viscous_flux((State){0}, &own, conduction, strain, -penalty, of_jump, response);
  leave_adjoint_across(metric, side, of_jump, response, view);
  EACH(a, 0, SIDE_DIM) {
    leave_adjoint_along(metric, side, a, flow.velocity, of_jump,
                        jump_stress_along(face, metric, a, step, of_jump), response, view);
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

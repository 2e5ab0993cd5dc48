#include "dg/face_terms.h"
#include "dg/penalty_flux.h"
#include "physics/riemann.h"

INLINE State convective_part(const Gas *gas, FluxType type, const FaceMetric *metric,
                             const Point *left, const Point *right) {
  const State flux = type == FLUX_UPWIND
                         ? upwind_flux(gas, left->value, right->value, metric->normal)
                         : riemann_flux(type, gas, &left->value, &right->value, &metric->normal);
  return state_scaled(metric->measure, flux);
}

/* Takes one side's share of the viscous flux and penalty from `flux`, and leaves its adjoint term.
 */
INLINE State with_viscous_side(const Gas *gas, const FaceBatch *face, const FaceMetric *metric,
                               int side, bool mixed, Lanes penalty, Lanes inverse_density,
                               State jump, Point *point, State flux) {
  const Primitive flow = primitive_given(gas, point->value, inverse_density);
  const Transport transport =
      transport_of(gas, flow, face->weights.share[side] * metric->measure * inverse_density);
  State viscous;
  if (mixed) {
    viscous =
        state_plus(state_scaled(flow.density, mixed_flux(metric, transport, flow, point)), -penalty,
                   viscous_flux_along(transport, flow.velocity, weighted_variation(flow, jump),
                                      metric->normal));
  } else {
    viscous = penalty_flux(face, metric, side, transport, flow, penalty, jump, point);
  }
  EACH(v, MOMENTUM, VARIABLES) flux.of[v] -= viscous.of[v];
  return flux;
}

INLINE void store_flux(State flux, Point *left, Point *right) {
  EACH(v, 0, VARIABLES) {
    left->value.of[v] = -flux.of[v];
    right->value.of[v] = flux.of[v];
  }
}

/* Short loops, so that the processor overlaps the slow reciprocals of several points. */
INLINE void fluxes_at_points(const Space *space, const FaceBatch *face, FluxType type, bool mixed,
                             Point *restrict left, Point *restrict right) {
  const Gas gas = space->gas;
  const int count = face->reference->points;
  const int metric_step = !face->affine;
  State flux[count];
  Lanes inverse_density[count][2];
  const FaceMetric *metric = face->metric;
  for (int p = 0; p < count; p++, metric += metric_step) {
    Point *other = &right[side_point(RIGHT, count, p)];
    flux[p] = convective_part(&gas, type, metric, &left[p], other);
    if (!space->viscous) {
      store_flux(flux[p], &left[p], other);
      continue;
    }
    const Lanes both = 1 / (left[p].value.of[DENSITY] * other->value.of[DENSITY]);
    inverse_density[p][LEFT] = both * other->value.of[DENSITY];
    inverse_density[p][RIGHT] = both * left[p].value.of[DENSITY];
  }
  if (!space->viscous) return;
  const Lanes penalty = space->in.method.dg_penalty * face->weights.penalty;
  metric = face->metric;
  for (int p = 0; p < count; p++, metric += metric_step) {
    Point *other = &right[side_point(RIGHT, count, p)];
    const State jump = state_difference(left[p].value, other->value);
    EACH(i, 0, (int)(sizeof *metric / CACHE_LINE)) {
      __builtin_prefetch((const char *)(metric + count) + i * CACHE_LINE, 0, 2);
    }
    State sum = with_viscous_side(&gas, face, metric, LEFT, false, penalty,
                                  inverse_density[p][LEFT], jump, &left[p], flux[p]);
    sum = with_viscous_side(&gas, face, metric, RIGHT, mixed, penalty, inverse_density[p][RIGHT],
                            jump, other, sum);
    store_flux(sum, &left[p], other);
  }
}

void dg_point_terms(const Space *space, const FaceBatch *face, Point *left, Point *right) {
  const FluxType type = space->in.method.flux;
  const bool mixed = space_is_mixed(space, face->region[RIGHT]);
  if (type == FLUX_UPWIND && !mixed) {
    fluxes_at_points(space, face, FLUX_UPWIND, false, left, right);
  } else {
    fluxes_at_points(space, face, type, mixed, left, right);
  }
}

void dg_face_terms(const Space *space, const FaceBatch *face, FaceSides sides) {
  Point points[2][face->reference->points];
  for (int side = 0; side < 2; side++) {
    face_to_points(space, face, side, side_input(space, face->region[side]), sides.nodes[side],
                   points[side]);
  }
  dg_point_terms(space, face, points[LEFT], points[RIGHT]);
  for (int side = 0; side < 2; side++) {
    if (!sides.wanted[side]) continue;
    face_from_points(space, face, side, side_output(space, face->region[side]), points[side],
                     sides.nodes[side]);
  }
}

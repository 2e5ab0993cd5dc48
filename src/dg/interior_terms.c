#include "dg/face_terms.h"
#include "physics/riemann.h"

static void convective_fluxes(const Space *space, const FaceBatch *face, const Point *left,
                              const Point *right, State *restrict flux) {
  const Gas gas = space->gas;
  const FluxType type = space->in.method.flux;
  const int points = space_line(space)->points;
  for (int p = 0; p < points; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    if (type == FLUX_UPWIND) {
      flux[p] = state_scaled(metric->measure,
                             upwind_flux(&gas, left[p].value, right[p].value, metric->normal));
    } else {
      flux[p] = state_scaled(metric->measure, riemann_flux(type, &gas, &left[p].value,
                                                           &right[p].value, &metric->normal));
    }
  }
}

/* Subtracts one side's share of the viscous flux and penalty, and leaves its adjoint term. */
INLINE void add_viscous_side(const Space *space, const FaceBatch *face, int side, bool mixed,
                             const State *restrict jump, Point *restrict points,
                             State *restrict flux) {
  const Gas gas = space->gas;
  const int count = space_line(space)->points;
  const Lanes penalty = space->in.method.dg_penalty * face->weights.penalty;
  const Lanes share = face->weights.share[side];
  for (int p = 0; p < count; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    Point *point = &points[p];
    const Primitive flow = primitive_of(&gas, point->value);
    const Transport transport =
        transport_of(&gas, flow, share * metric->measure * flow.inverse_density);
    Tensor gradient = mixed ? mixed_gradient(point) : side_gradient(metric, side, flow, point);
    if (mixed) {
      EACH(d, 0, DIM) gradient.along[d] = state_scaled(flow.density, gradient.along[d]);
    }
    const State viscous =
        contract(viscous_flux(transport, flow.velocity, gradient), metric->normal);
    const Tensor of_jump = viscous_flux(
        transport, flow.velocity, outer_product(weighted_variation(flow, jump[p]), metric->normal));
    const State normal_of_jump = contract(of_jump, metric->normal);
    EACH(v, MOMENTUM, VARIABLES) flux[p].of[v] += penalty * normal_of_jump.of[v] - viscous.of[v];
    if (!mixed) store_adjoint_term(metric, side, of_jump, normal_of_jump, point);
  }
}

void dg_face_terms(const Space *space, const FaceBatch *face, FaceSides sides) {
  const int count = space_line(space)->points;
  Point points[2][MAX_LINE_POINTS];
  State flux[MAX_LINE_POINTS];
  for (int side = 0; side < 2; side++) {
    face_to_points(space, face, side, side_input(space, face->region[side]), sides.nodes[side],
                   points[side]);
  }
  convective_fluxes(space, face, points[LEFT], points[RIGHT], flux);
  if (space->viscous) {
    State jump[MAX_LINE_POINTS];
    for (int p = 0; p < count; p++) {
      jump[p] = state_difference(points[LEFT][p].value, points[RIGHT][p].value);
    }
    add_viscous_side(space, face, LEFT, false, jump, points[LEFT], flux);
    if (space_is_mixed(space, face->region[RIGHT])) {
      add_viscous_side(space, face, RIGHT, true, jump, points[RIGHT], flux);
    } else {
      add_viscous_side(space, face, RIGHT, false, jump, points[RIGHT], flux);
    }
  }
  for (int p = 0; p < count; p++) {
    EACH(v, 0, VARIABLES) {
      points[LEFT][p].value.of[v] = -flux[p].of[v];
      points[RIGHT][p].value.of[v] = flux[p].of[v];
    }
  }
  for (int side = 0; side < 2; side++) {
    if (!sides.wanted[side]) continue;
    face_from_points(space, face, side, side_output(space, face->region[side]), points[side],
                     sides.nodes[side]);
  }
}

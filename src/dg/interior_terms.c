#include "base/prefetch.h"
#include "dg/face_terms.h"
#include "dg/penalty_flux.h"
#include "dg/shocks/added_viscosity.h"
#include "physics/jump_switch.h"
#include "physics/riemann.h"

/* Each loop over the points is short, and has the slow divisions done by an earlier one. The
 * processor then overlaps several points, and the registers suffice. */
typedef struct {
  UpwindInverses inverse;
  State flux, jump;
} Carried;

INLINE void store_flux(State flux, Point *left, Point *right) {
  EACH(v, 0, VARIABLES) {
    left->value.of[v] = -flux.of[v];
    right->value.of[v] = flux.of[v];
  }
}

INLINE State convective_part(const Gas *gas, FluxType type, const FaceMetric *metric,
                             const State *left, const State *right, UpwindInverses inverse) {
  if (type != FLUX_UPWIND)
    return state_scaled(metric->measure, riemann_flux(type, gas, left, right, &metric->normal));
  return state_scaled(0.5 * metric->measure,
                      twice_upwind_flux(gas, *left, *right, inverse, metric->normal));
}

/* Takes one side's share of the viscous flux and penalty from the flux so far, and leaves its
 * adjoint term. */
INLINE State with_viscous_side(const Gas *gas, const FaceBatch *face, const FaceMetric *metric,
                               int side, bool mixed, Lanes penalty, const Carried *known,
                               Point *point) {
  Primitive flow = primitive_given(gas, point->value, known->inverse.of_side[side]);
  const Transport transport =
      transport_of(gas, flow, face->weights.share[side] * metric->measure * flow.inverse_density);
  State viscous, flux = known->flux;
  if (mixed) {
    viscous =
        state_plus(state_scaled(flow.density, mixed_flux(metric, transport, flow, point)), -penalty,
                   viscous_flux_along(transport, flow.velocity,
                                      weighted_variation(flow, known->jump), metric->normal));
  } else {
    viscous = penalty_flux(face, metric, side, transport, flow, penalty, known->jump, point);
  }
  EACH(v, MOMENTUM, VARIABLES) flux.of[v] -= viscous.of[v];
  return flux;
}

static void guard_strong_jumps(const Gas *gas, const FaceBatch *face, const Point *left,
                               const Point *right, Carried *known) {
  const int count = face->reference->points;
  for (int p = 0; p < count; p++) {
    const State *outer = &right[side_point(RIGHT, count, p)].value;
    const Lanes *inverse = known[p].inverse.of_side;
    const Lanes jump = jump_squared(primitive_given(gas, left[p].value, inverse[LEFT]),
                                    primitive_given(gas, *outer, inverse[RIGHT]));
    if (!lanes_positive(jump - MILD_JUMP * MILD_JUMP)) continue;
    const FaceMetric *metric = face_metric_at(face, p);
    known[p].flux = flux_made_robust(gas, &left[p].value, outer, &metric->normal, metric->measure,
                                     known[p].flux);
  }
}

static void penalise_jumps(const FaceBatch *face, Carried *known) {
  const Lanes penalty = added_penalty(face);
  for (int p = 0; p < face->reference->points && lanes_positive(penalty); p++) {
    known[p].flux =
        state_plus(known[p].flux, penalty * face_metric_at(face, p)->measure, known[p].jump);
  }
}

/* Each loop fetches its part, since a burst of prefetches would stall. */
INLINE void fetch_third(const FaceMetric *metric, int third) {
  enum { LINES = (sizeof *metric + CACHE_LINE - 1) / CACHE_LINE };
  const int first = third * LINES / 3, end = (third + 1) * LINES / 3;
  fetch_bytes((const char *)metric + first * CACHE_LINE, (end - first) * CACHE_LINE, FAR_CACHE);
}

INLINE void fluxes_at_points(const Space *space, const FaceBatch *face, const FaceBatch *upcoming,
                             FluxType type, bool mixed, Point *restrict left,
                             Point *restrict right) {
  const Gas gas = space->gas;
  const int count = face->reference->points, metric_step = !face->affine;
  const FaceMetric *ahead = upcoming->metric;
  const int ahead_step = !upcoming->affine;
  Carried known[count];
  for (int p = 0; p < count; p++) {
    const UpwindInverses inverse =
        upwind_inverses(&gas, left[p].value, right[side_point(RIGHT, count, p)].value);
    EACH(side, 0, 2) known[p].inverse.of_side[side] = inverse.of_side[side];
    known[p].inverse.of_sum = inverse.of_sum;
    known[p].inverse.of_sound = inverse.of_sound;
  }
  const FaceMetric *metric = face->metric;
  for (int p = 0; p < count; p++, metric += metric_step) {
    const State *outer = &right[side_point(RIGHT, count, p)].value;
    fetch_third(ahead + p * ahead_step, 0);
    EACH(v, 0, VARIABLES) known[p].jump.of[v] = left[p].value.of[v] - outer->of[v];
    const State flux = convective_part(&gas, type, metric, &left[p].value, outer, known[p].inverse);
    EACH(v, 0, VARIABLES) known[p].flux.of[v] = flux.of[v];
  }
  if (space->capturing) {
    guard_strong_jumps(&space->gas, face, left, right, known);
    penalise_jumps(face, known);
  }
  if (!space->viscous) {
    for (int p = 0; p < count; p++)
      store_flux(known[p].flux, &left[p], &right[side_point(RIGHT, count, p)]);
    return;
  }
  const Lanes penalty = space->in.method.dg_penalty * face->weights.penalty;
  metric = face->metric;
  for (int p = 0; p < count; p++, metric += metric_step) {
    fetch_third(ahead + p * ahead_step, 1);
    const State flux =
        with_viscous_side(&gas, face, metric, LEFT, false, penalty, &known[p], &left[p]);
    EACH(v, MOMENTUM, VARIABLES) known[p].flux.of[v] = flux.of[v];
  }
  metric = face->metric;
  for (int p = 0; p < count; p++, metric += metric_step) {
    Point *other = &right[side_point(RIGHT, count, p)];
    fetch_third(ahead + p * ahead_step, 2);
    store_flux(with_viscous_side(&gas, face, metric, RIGHT, mixed, penalty, &known[p], other),
               &left[p], other);
  }
}

void dg_point_terms(const Space *space, const FaceBatch *face, const FaceBatch *upcoming,
                    Point *left, Point *right) {
  const FluxType type = space->in.method.flux;
  const bool mixed = space_is_mixed(space, face->region[RIGHT]);
  if (type == FLUX_UPWIND && !mixed) {
    fluxes_at_points(space, face, upcoming, FLUX_UPWIND, false, left, right);
  } else {
    fluxes_at_points(space, face, upcoming, type, mixed, left, right);
  }
}

/* `usual` says that both sides are wanted, and bring and take derivatives. */
INLINE void terms_of_face(const Space *space, const FaceBatch *face, const FaceSides *sides,
                          bool usual) {
  Point points[2][face->reference->points];
  EACH(side, 0, 2) {
    const SideContent input = usual ? SIDE_DERIVATIVES : side_input(space, face->region[side]);
    face_to_points(space, face, side, input, sides->nodes[side], points[side]);
  }
  dg_point_terms(space, face, sides->upcoming ? sides->upcoming : face, points[LEFT],
                 points[RIGHT]);
  EACH(side, 0, 2) {
    if (!usual && !sides->wanted[side]) continue;
    const SideContent output = usual ? SIDE_DERIVATIVES : side_output(space, face->region[side]);
    face_from_points(space, face, side, output, points[side], sides->nodes[side]);
  }
}

void dg_face_terms(const Space *space, const FaceBatch *face, FaceSides sides) {
  if (space->viscous && !space->mixed && sides.wanted[LEFT] && sides.wanted[RIGHT]) {
    terms_of_face(space, face, &sides, true);
  } else {
    terms_of_face(space, face, &sides, false);
  }
}

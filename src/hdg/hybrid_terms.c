#include "hdg/hybrid_terms.h"

#include "dg/penalty_flux.h"
#include "dg/shocks/added_viscosity.h"
#include "physics/jump_switch.h"
#include "physics/stabilisation.h"

/* The viscous flux of HDG-IP from left to right, penalty included; leaves the adjoint term.
 * `jump` is the left value less the right, with the trace standing for the other side. */
INLINE State primal_viscous_flux(const Space *space, const FaceBatch *face,
                                 const FaceMetric *metric, int side, Primitive flow, State jump,
                                 Point *point) {
  const Lanes viscosity =
      transport_of(&space->gas, flow, metric->measure * flow.inverse_density).viscosity;
  const Lanes penalty = space->in.method.hdg_penalty * face->weights.own_penalty[side];
  return penalty_flux(face, metric, side, viscosity, conduction_ratio(&space->gas), flow, penalty,
                      jump, point);
}

INLINE State mixed_viscous_flux(const Space *space, const FaceMetric *metric, Primitive flow,
                                State jump, const Point *point) {
  const Transport transport = transport_of(&space->gas, flow, metric->measure);
  return state_difference(mixed_flux(metric, transport, flow, point),
                          mixed_stabilisation(transport, flow, space->in.problem->length, jump));
}

/* Across a strong jump, that of Lax and Friedrichs. It makes the trace a mean of the two sides. */
static WaveFactors made_robust(const Gas *gas, const TracePoint *known, State own,
                               WaveFactors factors) {
  const Primitive flow = primitive_of(gas, own);
  const Lanes share = jump_switch(flow, known->flow);
  if (!lanes_positive(share)) return factors;
  const Lanes fastest = known->magnitude.carried + known->waves.sound;
  return (WaveFactors){factors.backward + share * (fastest - factors.backward),
                       factors.carried + share * (fastest - factors.carried),
                       factors.forward + share * (fastest - factors.forward)};
}

INLINE void hybrid_side(const Space *space, const FaceBatch *face, int side,
                        const TracePoint *restrict known, Point *restrict points) {
  const double outward = side == LEFT ? 1 : -1;
  const int count = face->reference->points;
  for (int p = 0; p < count; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    Point *point = &points[side_point(side, count, p)];
    const State jump = side == LEFT ? state_difference(point->value, known[p].value)
                                    : state_difference(known[p].value, point->value);
    WaveFactors factors =
        stabilisation_factors(space->in.method.flux, known[p].waves, known[p].magnitude, outward);
    if (space->capturing) factors = made_robust(&space->gas, &known[p], point->value, factors);
    State flux = state_plus(known[p].flux, metric->measure,
                            scale_waves(&space->gas, known[p].waves, factors, jump));
    if (space->capturing)
      flux = state_plus(flux, metric->measure * added_side_penalty(face, side), jump);
    if (space->viscous) {
      const State viscous =
          space->mixed ? mixed_viscous_flux(space, metric, known[p].flow, jump, point)
                       : primal_viscous_flux(space, face, metric, side, known[p].flow, jump, point);
      EACH(v, MOMENTUM, VARIABLES) flux.of[v] -= viscous.of[v];
    }
    EACH(v, 0, VARIABLES) point->value.of[v] = -outward * flux.of[v];
  }
}

void hybrid_point_terms(const Space *space, const FaceBatch *face, int side,
                        const TracePoint *known, Point *points) {
  if (side == LEFT) {
    hybrid_side(space, face, LEFT, known, points);
  } else {
    hybrid_side(space, face, RIGHT, known, points);
  }
}

static void hybrid_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides,
                              const Lanes *trace_nodes, Lanes *balance_nodes) {
  const int count = face->reference->points;
  Point trace[count];
  Point balance[count];
  TracePoint known[count];
  Point points[2][count];
  face_to_points(space, face, LEFT, SIDE_VALUES, trace_nodes, trace);
  for (int p = 0; p < count; p++) {
    known[p] = trace_point(space, face_metric_at(face, p), trace[p].value);
    EACH(v, 0, VARIABLES) balance[p].value.of[v] = lanes_of(0);
  }
  EACH(side, 0, 2) {
    if (!sides->wanted[side]) continue;
    face_to_points(space, face, side, side_input(space, IMPLICIT), sides->nodes[side],
                   points[side]);
    hybrid_point_terms(space, face, side, known, points[side]);
    for (int p = 0; p < count; p++) {
      const State *entering = &points[side][side_point(side, count, p)].value;
      EACH(v, 0, VARIABLES) balance[p].value.of[v] -= entering->of[v];
    }
  }
  for (int side = 0; side < 2; side++) {
    if (!sides->wanted[side]) continue;
    for (int p = 0; p < count && sides->equalise && face->kind == FACE_HYBRID; p++) {
      State *value = &points[side][side_point(side, count, p)].value;
      *value = state_plus(*value, lanes_of(0.5), balance[p].value);
    }
    face_from_points(space, face, side, side_output(space, IMPLICIT), points[side],
                     sides->nodes[side]);
  }
  if (balance_nodes) face_from_points(space, face, LEFT, SIDE_VALUES, balance, balance_nodes);
}

void face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides,
                const Lanes *trace, Lanes *balance) {
  if (face->kind == FACE_BOUNDARY) {
    boundary_face_terms(space, face, sides);
  } else if (face->kind == FACE_HYBRID) {
    hybrid_face_terms(space, face, sides, trace, balance);
  } else if (sides->wanted[RIGHT] && face_is_dirichlet(space, face)) {
    /* The trace and the explicit side lie in one space, so the constraint makes them equal. */
    hybrid_face_terms(space, face, sides, sides->nodes[LEFT], NULL);
  } else {
    dg_face_terms(space, face, sides);
  }
}

#include "hdg/hybrid_terms.h"

#include "physics/stabilisation.h"

/* What both sides need to know of the trace at one point. */
typedef struct {
  Primitive flow;
  Waves waves;
  WaveFactors magnitude;
  State flux; /* from left to right */
} TracePoint;

/* The viscous flux of HDG-IP from left to right, penalty included; leaves the adjoint term.
 * `jump` is the left value less the right, with the trace standing for the other side. */
INLINE State primal_viscous_flux(const Space *space, const FaceBatch *face,
                                 const FaceMetric *metric, int side, Primitive flow, State jump,
                                 Point *point) {
  const Transport transport =
      transport_of(&space->gas, flow, metric->measure * flow.inverse_density);
  const State flux =
      contract(viscous_flux(transport, flow.velocity, side_gradient(metric, side, flow, point)),
               metric->normal);
  const Tensor of_jump = viscous_flux(
      transport, flow.velocity, outer_product(weighted_variation(flow, jump), metric->normal));
  const State normal_of_jump = contract(of_jump, metric->normal);
  store_adjoint_term(metric, side, of_jump, normal_of_jump, point);
  return state_plus(flux, -space->in.method.hdg_penalty * face->weights.own_penalty[side],
                    normal_of_jump);
}

INLINE State mixed_viscous_flux(const Space *space, const FaceMetric *metric, Primitive flow,
                                State jump, const Point *point) {
  const Transport transport = transport_of(&space->gas, flow, metric->measure);
  return state_difference(
      contract(viscous_flux(transport, flow.velocity, mixed_gradient(point)), metric->normal),
      mixed_stabilisation(transport, flow, space->in.problem->length, jump));
}

/* Leaves the flux into the element in `value`, and adds the flux out of it to `balance`. */
INLINE void hybrid_side(const Space *space, const FaceBatch *face, int side,
                        const Point *restrict trace, const TracePoint *restrict known,
                        Point *restrict points, Point *restrict balance) {
  const double outward = side == LEFT ? 1 : -1;
  for (int p = 0; p < space_line(space)->points; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    const State jump = side == LEFT ? state_difference(points[p].value, trace[p].value)
                                    : state_difference(trace[p].value, points[p].value);
    const WaveFactors factors =
        stabilisation_factors(space->in.method.flux, known[p].waves, known[p].magnitude, outward);
    State flux = state_plus(known[p].flux, metric->measure,
                            scale_waves(&space->gas, known[p].waves, factors, jump));
    if (space->viscous) {
      const State viscous =
          space->mixed
              ? mixed_viscous_flux(space, metric, known[p].flow, jump, &points[p])
              : primal_viscous_flux(space, face, metric, side, known[p].flow, jump, &points[p]);
      EACH(v, MOMENTUM, VARIABLES) flux.of[v] -= viscous.of[v];
    }
    EACH(v, 0, VARIABLES) {
      points[p].value.of[v] = -outward * flux.of[v];
      balance[p].value.of[v] += outward * flux.of[v];
    }
  }
}

static void hybrid_face_terms(const Space *space, const FaceBatch *face, FaceSides sides,
                              const Lanes *trace_nodes, Lanes *balance_nodes) {
  Point trace[MAX_LINE_POINTS];
  Point balance[MAX_LINE_POINTS];
  TracePoint known[MAX_LINE_POINTS];
  face_to_points(space, face, LEFT, SIDE_VALUES, trace_nodes, trace);
  for (int p = 0; p < space_line(space)->points; p++) {
    const FaceMetric *metric = face_metric_at(face, p);
    known[p].flow = primitive_of(&space->gas, trace[p].value);
    known[p].waves = waves_of(&space->gas, known[p].flow, metric->normal);
    known[p].magnitude = floored_wave_magnitudes(known[p].waves);
    known[p].flux = convective_flux(trace[p].value, known[p].flow,
                                    vector_scaled(metric->measure, metric->normal));
    EACH(v, 0, VARIABLES) balance[p].value.of[v] = lanes_of(0);
  }
  for (int side = 0; side < 2; side++) {
    if (!sides.wanted[side]) continue;
    Point points[MAX_LINE_POINTS];
    face_to_points(space, face, side, side_input(space, IMPLICIT), sides.nodes[side], points);
    if (side == LEFT) {
      hybrid_side(space, face, LEFT, trace, known, points, balance);
    } else {
      hybrid_side(space, face, RIGHT, trace, known, points, balance);
    }
    face_from_points(space, face, side, side_output(space, IMPLICIT), points, sides.nodes[side]);
  }
  if (balance_nodes) face_from_points(space, face, LEFT, SIDE_VALUES, balance, balance_nodes);
}

void face_terms(const Space *space, const FaceBatch *face, FaceSides sides, const Lanes *trace,
                Lanes *balance) {
  if (face->kind == FACE_BOUNDARY) {
    boundary_face_terms(space, face, sides);
  } else if (face->kind == FACE_HYBRID) {
    hybrid_face_terms(space, face, sides, trace, balance);
  } else if (face->kind == FACE_INTERFACE && sides.wanted[RIGHT] &&
             space->in.method.coupling == COUPLING_DIRICHLET) {
    /* The trace and the explicit side lie in one space, so the constraint makes them equal. */
    hybrid_face_terms(space, face, sides, sides.nodes[LEFT], NULL);
  } else {
    dg_face_terms(space, face, sides);
  }
}

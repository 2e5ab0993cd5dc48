/* Boundary faces have no trace unknown in any formulation: the boundary state is their trace. */
#include "dg/face_terms.h"
#include "dg/penalty_flux.h"
#include "physics/riemann.h"

static State viscous_part(const Space *space, const FaceBatch *face, const FaceMetric *metric,
                          BoundaryType type, const BoundaryValues *given, State outer,
                          Point *point) {
  const Primitive flow = primitive_of(&space->gas, outer);
  const State jump = state_difference(point->value, outer);
  Transport transport = transport_of(&space->gas, flow, lanes_of(1));
  if (!boundary_conducts_heat(type)) transport.conduction = lanes_of(0);

  State flux;
  if (space_is_mixed(space, face->region[LEFT])) {
    flux = state_difference(mixed_flux(metric, transport, flow, point),
                            mixed_stabilisation(transport, flow, space->in.problem->length, jump));
  } else {
    /* Also in HDG elements, so that the split does not change how a wall is held. */
    const Lanes penalty = space->in.method.dg_penalty * face->weights.own_penalty[LEFT];
    const double conduction = boundary_conducts_heat(type) ? conduction_ratio(&space->gas) : 0;
    flux = penalty_flux(face, metric, LEFT, transport.viscosity * flow.inverse_density, conduction,
                        flow, penalty, jump, point);
    EACH(j, 0, DIM) point->derivative[j] = state_scaled(metric->measure, point->derivative[j]);
  }
  flux.of[DENSITY] = lanes_of(0);
  return restrict_viscous_flux(type, flux, given, flow.velocity, metric->normal);
}

BoundaryFlux boundary_point_flux(const Space *space, const FaceBatch *face, int index,
                                 Point *point) {
  const BoundaryType type = space->in.problem->boundaries[face->boundary].type;
  const FaceMetric *metric = face_metric_at(face, index);
  const State outer =
      boundary_state(type, &space->gas, &point->value, &face->given[index], &metric->normal);
  BoundaryFlux flux = {.convective =
                           boundary_convective_flux(type, space->in.method.flux, &space->gas,
                                                    &point->value, &outer, &metric->normal)};
  if (space->capturing && !boundary_is_wall(type) && type != FARFIELD) {
    flux.convective = flux_made_robust(&space->gas, &point->value, &outer, &metric->normal,
                                       lanes_of(1), flux.convective);
  }
  if (boundary_is_outlet(type)) {
    flux.convective = state_plus(
        flux.convective, lanes_of(1),
        boundary_backflow_flux(&space->gas, &point->value, &face->given[index], &metric->normal));
  }
  if (space->viscous)
    flux.viscous = viscous_part(space, face, metric, type, &face->given[index], outer, point);
  return flux;
}

void boundary_point_terms(const Space *space, const FaceBatch *face, Point *points) {
  for (int p = 0; p < face->reference->points; p++) {
    const BoundaryFlux flux = boundary_point_flux(space, face, p, &points[p]);
    points[p].value = state_scaled(face_metric_at(face, p)->measure,
                                   state_difference(flux.viscous, flux.convective));
  }
}

void boundary_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides) {
  const Region region = face->region[LEFT];
  Point points[face->reference->points];
  face_to_points(space, face, LEFT, side_input(space, region), sides->nodes[LEFT], points);
  boundary_point_terms(space, face, points);
  face_from_points(space, face, LEFT, side_output(space, region), points, sides->nodes[LEFT]);
}

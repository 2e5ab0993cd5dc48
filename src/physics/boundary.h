/* Boundary conditions, each as a state on the boundary and a convective flux through it.
 * Normals have unit length and point out of the fluid. */
#ifndef STRAKE_PHYSICS_BOUNDARY_H
#define STRAKE_PHYSICS_BOUNDARY_H

#include "physics/space_method.h"
#include "physics/state.h"

/* What a Boundary's field gave at these points, and what dg/outlets.h adds for a step. */
typedef struct {
  Lanes of[BOUNDARY_VALUES];
  /* A nonreflecting outlet's pressure yields by this share of the sound wave that would bring the
   * flow through it to `outlet_speed`. Zero makes it an outflow. */
  Lanes yielding, outlet_speed;
} BoundaryValues;

/* The state that the viscous terms hold the flow to. */
State boundary_state(BoundaryType type, const Gas *gas, const State *inner,
                     const BoundaryValues *given, const Vector *normal);

/* `outer` is the boundary state. */
State boundary_convective_flux(BoundaryType type, FluxType flux, const Gas *gas, const State *inner,
                               const State *outer, const Vector *normal);

/* What an outlet adds to that flux where gas enters through it; exactly zero elsewhere. */
State boundary_backflow_flux(const Gas *gas, const State *inner, const BoundaryValues *given,
                             const Vector *normal);

static inline bool boundary_conducts_heat(BoundaryType type) {
  return !boundary_gives_heat_flux(type) && type != SLIP_WALL;
}

/* Takes from a viscous flux what the boundary cannot carry, heat or shear along a slip wall, and
 * adds the heat that it gives. */
INLINE State restrict_viscous_flux(BoundaryType type, State flux, const BoundaryValues *given,
                                   Vector velocity, Vector normal) {
  if (type == SLIP_WALL) {
    const Lanes normal_stress = dot(momentum_of(flux), normal);
    EACH(d, 0, DIM) flux.of[MOMENTUM + d] = normal_stress * normal.along[d];
    flux.of[ENERGY] = lanes_of(0);
  } else if (boundary_gives_heat_flux(type)) {
    flux.of[ENERGY] = dot(momentum_of(flux), velocity);
    if (type == HEAT_FLUX_WALL) flux.of[ENERGY] += given->of[WALL_HEAT_FLUX];
  }
  return flux;
}

/* The heat into the fluid, within a wall's viscous flux. */
Lanes wall_heat_flux(BoundaryType type, const State *viscous, const BoundaryValues *given,
                     const Vector *normal);

#endif

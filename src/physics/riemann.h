/* Convective fluxes between two states, along a unit normal that points from left to right. */
#ifndef STRAKE_PHYSICS_RIEMANN_H
#define STRAKE_PHYSICS_RIEMANN_H

#include "physics/space_method.h"
#include "physics/waves.h"

/* Vijayasundaram (1986): A+ left + A- right at the mean state, which is F(mean) + |A| jump / 2. */
INLINE State upwind_flux(const Gas *gas, State left, State right, Vector normal) {
  const State mean = state_average(left, right);
  const Primitive flow = primitive_of(gas, mean);
  const Waves waves = waves_of(gas, flow, normal);
  const State damping =
      scale_waves(gas, waves, wave_magnitudes(waves), state_difference(left, mean));
  return state_plus(convective_flux(mean, flow, normal), lanes_of(1), damping);
}

/* Every flux, out of line. Fast paths call upwind_flux themselves. */
State riemann_flux(FluxType type, const Gas *gas, const State *left, const State *right,
                   const Vector *normal);

#endif

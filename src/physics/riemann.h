/* Convective fluxes between two states, along a unit normal that points from left to right. */
#ifndef STRAKE_PHYSICS_RIEMANN_H
#define STRAKE_PHYSICS_RIEMANN_H

#include "physics/space_method.h"
#include "physics/waves.h"

/* The slow part of the upwind flux, which a loop can find ahead of the rest: inverse densities, and
 * the inverse speed of sound of the two states' sum. One division serves the densities. */
typedef struct {
  Lanes of_side[2], of_sum, of_sound;
} UpwindInverses;

INLINE UpwindInverses upwind_inverses(const Gas *gas, State left, State right) {
  const State sum = state_plus(left, lanes_of(1), right);
  const Lanes density = sum.of[DENSITY], both = left.of[DENSITY] * right.of[DENSITY];
  const Lanes internal = density * sum.of[ENERGY] - 0.5 * dot(momentum_of(sum), momentum_of(sum));
  const Lanes impedance_squared = gas->gamma * (gas->gamma - 1) * internal;
  const Lanes all = lanes_reciprocal(both * density), of_both = all * density;
  return (UpwindInverses){{of_both * right.of[DENSITY], of_both * left.of[DENSITY]},
                          all * both,
                          density * lanes_inverse_sqrt(impedance_squared)};
}

/* Vijayasundaram (1986): A+ left + A- right at the mean state, which is F(mean) + |A| jump / 2.
 * This is twice that, since F(sum) = 2 F(mean). */
INLINE State twice_upwind_flux(const Gas *gas, State left, State right, UpwindInverses inverse,
                               Vector normal) {
  const State sum = state_plus(left, lanes_of(1), right), jump = state_difference(left, right);
  const Primitive flow = primitive_given(gas, sum, inverse.of_sum);
  const Waves waves = waves_given(gas, flow, inverse.of_sound, normal);
  const WaveFactors magnitudes = wave_magnitudes(waves);
  SoundShares shares = sound_shares(gas, waves, magnitudes, jump);
  shares.mass += waves.speed * flow.density;
  shares.impulse += flow.pressure;
  State flux = with_sound(waves, shares, state_scaled(magnitudes.carried, jump));
  flux.of[ENERGY] -= waves.speed * flow.pressure; /* which the enthalpy holds already */
  return flux;
}

/* Every flux, out of line. Fast paths call twice_upwind_flux themselves. */
State riemann_flux(FluxType type, const Gas *gas, const State *left, const State *right,
                   const Vector *normal);

/* `flux`, or across a strong jump that of Lax and Friedrichs. Both are times `measure`. */
State flux_made_robust(const Gas *gas, const State *left, const State *right, const Vector *normal,
                       Lanes measure, State flux);

#endif

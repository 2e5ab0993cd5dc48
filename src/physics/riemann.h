/* Convective fluxes between two states, along a unit normal that points from left to right. */
#ifndef STRAKE_PHYSICS_RIEMANN_H
#define STRAKE_PHYSICS_RIEMANN_H

#include "physics/space_method.h"
#include "physics/waves.h"

/* The slow part of the upwind flux, which a loop can find ahead of the rest. It is of the sum of
 * the two states, which has the speeds of their mean. */
typedef struct {
  Lanes inverse_density, kinetic; /* energy, times the density */
  Lanes impedance, inverse_impedance;
  Lanes inverse_product; /* of the two sides' densities; one division serves them all */
} UpwindMean;

INLINE UpwindMean upwind_mean(const Gas *gas, State left, State right) {
  const State sum = state_plus(left, lanes_of(1), right);
  const Lanes density = sum.of[DENSITY], product = left.of[DENSITY] * right.of[DENSITY];
  const Lanes kinetic = 0.5 * dot(momentum_of(sum), momentum_of(sum));
  const Lanes squared = gas->gamma * (gas->gamma - 1) * (density * sum.of[ENERGY] - kinetic);
  const Lanes all = lanes_reciprocal(product * density), inverse = lanes_inverse_sqrt(squared);
  return (UpwindMean){all * product, kinetic, squared * inverse, inverse, all * density};
}

/* Vijayasundaram (1986): A+ left + A- right at the mean state, which is F(mean) + |A| jump / 2.
 * This is scale_waves with the sum's momentum for the velocity, which shortens the chain of steps
 * that wait for each other. */
INLINE State upwind_flux(const Gas *gas, State left, State right, UpwindMean mean, Vector normal,
                         Lanes measure) {
  const State sum = state_plus(left, lanes_of(1), right), jump = state_difference(left, right);
  const Lanes volume = mean.inverse_density, half = 0.5 * measure;
  const Lanes speed = volume * dot(momentum_of(sum), normal), sound = volume * mean.impedance;
  const Lanes pressure = (1 / gas->gamma) * mean.impedance * sound;
  const Lanes push = dot(momentum_of(jump), normal) - speed * jump.of[DENSITY];
  const Lanes moved =
      volume * mean.kinetic * jump.of[DENSITY] - dot(momentum_of(sum), momentum_of(jump));
  const Lanes acoustic = (gas->gamma - 1) * sum.of[DENSITY] * mean.inverse_impedance *
                         (jump.of[ENERGY] + volume * moved);
  /* Half the sum of the sound waves' speeds less the carried one's, and half their difference. */
  const Lanes even = lanes_max(lanes_of(0), sound - lanes_abs(speed));
  const Lanes odd = lanes_min(sound, lanes_max(-sound, speed));
  const Lanes sweep = half * (speed + mean.inverse_impedance * (even * acoustic + odd * push));
  const Lanes impulse = half * (even * push + odd * acoustic);
  State flux = state_plus(state_scaled(half * lanes_abs(speed), jump), sweep, sum);
  EACH(d, 0, DIM) flux.of[MOMENTUM + d] += (impulse + half * pressure) * normal.along[d];
  flux.of[ENERGY] += sweep * pressure + impulse * speed;
  return flux;
}

/* Every flux, out of line. Fast paths call upwind_flux themselves. */
State riemann_flux(FluxType type, const Gas *gas, const State *left, const State *right,
                   const Vector *normal);

/* `flux`, or across a strong jump that of Lax and Friedrichs. Both are times `measure`. */
State flux_made_robust(const Gas *gas, const State *left, const State *right, const Vector *normal,
                       Lanes measure, State flux);

#endif

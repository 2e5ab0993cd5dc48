/* The characteristic waves of the Euler equations along a unit normal. */
#ifndef STRAKE_PHYSICS_WAVES_H
#define STRAKE_PHYSICS_WAVES_H

#include "physics/state.h"

typedef struct {
  Vector normal, velocity;
  Lanes enthalpy, sound, inverse_sound;
  Lanes speed; /* of the flow along the normal */
} Waves;

/* One number for each family: sound against the normal, entropy and shear, sound along it. */
typedef struct {
  Lanes backward, carried, forward;
} WaveFactors;

INLINE Waves waves_of(const Gas *gas, Primitive flow, Vector normal) {
  const Lanes flow_work = flow.pressure * flow.inverse_density;
  const Lanes inverse_sound = lanes_inverse_sqrt(gas->gamma * flow_work);
  return (Waves){.normal = normal,
                 .velocity = flow.velocity,
                 .enthalpy = flow.total_energy + flow_work,
                 .sound = gas->gamma * flow_work * inverse_sound,
                 .inverse_sound = inverse_sound,
                 .speed = dot(flow.velocity, normal)};
}

INLINE WaveFactors wave_speeds(Waves waves) {
  return (WaveFactors){waves.speed - waves.sound, waves.speed, waves.speed + waves.sound};
}

INLINE WaveFactors wave_magnitudes(Waves waves) {
  const WaveFactors speed = wave_speeds(waves);
  return (WaveFactors){lanes_abs(speed.backward), lanes_abs(speed.carried),
                       lanes_abs(speed.forward)};
}

#define WAVE_SPEED_FLOOR 0.04 /* as a share of the fastest signal */

/* Magnitudes that are smooth in the state and never below the floor. */
INLINE WaveFactors floored_wave_magnitudes(Waves waves) {
  const WaveFactors speed = wave_speeds(waves);
  const Lanes floor_squared = WAVE_SPEED_FLOOR * WAVE_SPEED_FLOOR *
                              (dot(waves.velocity, waves.velocity) + waves.sound * waves.sound);
  return (WaveFactors){lanes_sqrt(speed.backward * speed.backward + floor_squared),
                       lanes_sqrt(speed.carried * speed.carried + floor_squared),
                       lanes_sqrt(speed.forward * speed.forward + floor_squared)};
}

/* What the two sound waves in a jump carry, beyond what they would as carried waves. */
typedef struct {
  Lanes mass, impulse;
} SoundShares;

INLINE SoundShares sound_shares(const Gas *gas, Waves waves, WaveFactors factors, State jump) {
  Lanes internal = jump.of[ENERGY];
  const Vector moved = vector_plus(momentum_of(jump), -0.5 * jump.of[DENSITY], waves.velocity);
  EACH(d, 0, DIM) internal -= waves.velocity.along[d] * moved.along[d];
  const Lanes acoustic = (gas->gamma - 1) * waves.inverse_sound * internal;
  const Lanes push = dot(momentum_of(jump), waves.normal) - waves.speed * jump.of[DENSITY];
  const Lanes even = 0.5 * (factors.forward + factors.backward) - factors.carried;
  const Lanes odd = 0.5 * (factors.forward - factors.backward);
  return (SoundShares){(even * acoustic + odd * push) * waves.inverse_sound,
                       odd * acoustic + even * push};
}

INLINE State with_sound(Waves waves, SoundShares shares, State sum) {
  sum.of[DENSITY] += shares.mass;
  EACH(d, 0, DIM) {
    sum.of[MOMENTUM + d] += shares.mass * waves.velocity.along[d];
    sum.of[MOMENTUM + d] += shares.impulse * waves.normal.along[d];
  }
  sum.of[ENERGY] += shares.mass * waves.enthalpy;
  sum.of[ENERGY] += shares.impulse * waves.speed;
  return sum;
}

/* R diag(factors) R^-1 jump, where R holds the right eigenvectors of the flux Jacobian.
 * The whole jump is scaled as if carried, and the two sound waves are then put right. */
INLINE State scale_waves(const Gas *gas, Waves waves, WaveFactors factors, State jump) {
  return with_sound(waves, sound_shares(gas, waves, factors, jump),
                    state_scaled(factors.carried, jump));
}

#endif

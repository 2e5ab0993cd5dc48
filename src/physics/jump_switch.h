/* Tells a jump that only Lax and Friedrichs' flux can take without losing positivity. */
#ifndef STRAKE_PHYSICS_JUMP_SWITCH_H
#define STRAKE_PHYSICS_JUMP_SWITCH_H

#include "physics/state.h"

/* Zero up to `low` and one from `high` on, with a slope everywhere. */
INLINE Lanes smooth_switch(Lanes x, double low, double high) {
  const Lanes t = lanes_min(lanes_max((x - low) * (1 / (high - low)), lanes_of(0)), lanes_of(1));
  return t * t * (3 - 2 * t);
}

/* Of the difference over the sum, in density or pressure. */
static const double MILD_JUMP = 0.1, STRONG_JUMP = 0.3;

/* The square of that, with the velocity's jump against about twice the speed of sound. */
INLINE Lanes jump_squared(Primitive left, Primitive right) {
  const Lanes density = left.density + right.density, pressure = left.pressure + right.pressure;
  const Lanes of_density = (left.density - right.density) * pressure;
  const Lanes of_pressure = (left.pressure - right.pressure) * density;
  const Vector slip = vector_plus(left.velocity, lanes_of(-1), right.velocity);
  const Lanes both = density * pressure;
  return (of_density * of_density + of_pressure * of_pressure +
          0.2 * dot(slip, slip) * both * density * density) *
         lanes_reciprocal(both * both);
}

INLINE Lanes jump_switch(Primitive left, Primitive right) {
  return smooth_switch(jump_squared(left, right), MILD_JUMP * MILD_JUMP, STRONG_JUMP * STRONG_JUMP);
}

#endif

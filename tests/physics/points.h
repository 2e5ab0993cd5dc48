/* Random points of flow, one in each lane, and comparisons of what is found at them. */
#ifndef STRAKE_TESTS_PHYSICS_POINTS_H
#define STRAKE_TESTS_PHYSICS_POINTS_H

#include "physics/state.h"
#include "support/check.h"

enum { TRIALS = 200 };

static const Gas GAS = {.gamma = 1.3, .gas_constant = 0.9, .prandtl = 0.8, .viscosity = 0.03};

static inline Lanes random_lanes(uint64_t *seed, double mean, double spread) {
  Lanes result = {0};
  for (int lane = 0; lane < LANES; lane++) result[lane] = mean + spread * random_signed(seed);
  return result;
}

static inline Vector random_vector(uint64_t *seed, double spread) {
  Vector result;
  for (int d = 0; d < DIM; d++) result.along[d] = random_lanes(seed, 0, spread);
  return result;
}

static inline Vector random_normal(uint64_t *seed) {
  const Vector any = random_vector(seed, 1);
  return vector_scaled(1.0 / lanes_sqrt(dot(any, any)), any);
}

/* Sound's speed is between 0.65 and 2. The velocity is `drift` times the normal, and up to `spread`
 * more along each axis. */
static inline State random_state(uint64_t *seed, Vector normal, double drift, double spread) {
  const Lanes density = random_lanes(seed, 1, 0.5);
  const Lanes pressure = random_lanes(seed, 1, 0.5);
  const Vector velocity = vector_plus(random_vector(seed, spread), lanes_of(drift), normal);
  return state_of(&GAS, density, velocity, pressure);
}

static inline State random_change(uint64_t *seed) {
  State result;
  for (int v = 0; v < VARIABLES; v++) result.of[v] = random_lanes(seed, 0, 1);
  return result;
}

/* The Euler flux as textbooks write it. */
static inline State euler_flux(State state, Vector normal) {
  const Lanes rho = state.of[DENSITY], energy = state.of[ENERGY];
  const Lanes u = state.of[MOMENTUM] / rho, v = state.of[MOMENTUM + 1] / rho;
  const Lanes p = (GAS.gamma - 1) * (energy - rho * (u * u + v * v) / 2);
  const Lanes speed = u * normal.along[0] + v * normal.along[1];
  return (State){{rho * speed, rho * u * speed + p * normal.along[0],
                  rho * v * speed + p * normal.along[1], (energy + p) * speed}};
}

static inline void assert_lanes(Lanes actual, Lanes expected, double tolerance) {
  for (int lane = 0; lane < LANES; lane++) {
    assert_near(actual[lane], expected[lane], tolerance * (1 + fabs(expected[lane])));
  }
}

static inline void assert_states(State actual, State expected, double tolerance) {
  for (int v = 0; v < VARIABLES; v++) assert_lanes(actual.of[v], expected.of[v], tolerance);
}

#endif

/* The convective fluxes and the waves that they are built from. */
#include "physics/points.h"

#include "physics/riemann.h"
#include "physics/stabilisation.h"

static State flux_of(FluxType type, State left, State right, Vector normal) {
  return riemann_flux(type, &GAS, &left, &right, &normal);
}

/* Turns anticlockwise by the angle of a unit vector. */
static Vector turned(Vector vector, Vector turn) {
  return (Vector){{turn.along[0] * vector.along[0] - turn.along[1] * vector.along[1],
                   turn.along[1] * vector.along[0] + turn.along[0] * vector.along[1]}};
}

static State turned_state(State state, Vector turn) {
  const Vector momentum = turned(momentum_of(state), turn);
  for (int d = 0; d < DIM; d++) state.of[MOMENTUM + d] = momentum.along[d];
  return state;
}

TEST(every_flux_is_consistent_conservative_and_has_no_favoured_direction) {
  uint64_t seed = 1;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed), turn = random_normal(&seed);
    const State left = random_state(&seed, normal, 0, 2), right = random_state(&seed, normal, 0, 2);
    for (FluxType type = FLUX_UPWIND; type <= FLUX_HLLEM; type++) {
      const State flux = flux_of(type, left, right, normal);
      assert_states(flux_of(type, left, left, normal), euler_flux(left, normal), 1e-13);
      assert_states(flux_of(type, right, left, vector_scaled(lanes_of(-1), normal)),
                    state_scaled(lanes_of(-1), flux), 1e-13);
      assert_states(
          flux_of(type, turned_state(left, turn), turned_state(right, turn), turned(normal, turn)),
          turned_state(flux, turn), 1e-13);
    }
  }
}

/* The flux Jacobian at `state` times `change`, by central differences. */
static State jacobian_times(State state, Vector normal, State change) {
  const Lanes step = lanes_of(1e-6);
  return state_scaled(0.5 / step,
                      state_difference(euler_flux(state_plus(state, step, change), normal),
                                       euler_flux(state_plus(state, -step, change), normal)));
}

/* Vijayasundaram's flux takes its Jacobian at the mean state. */
TEST(supersonic_flow_is_taken_from_upstream) {
  uint64_t seed = 2;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State left = random_state(&seed, normal, 3, 0.3);
    const State right = random_state(&seed, normal, 3, 0.3);
    for (FluxType type = FLUX_ROE; type <= FLUX_HLLEM; type++) {
      assert_states(flux_of(type, left, right, normal), euler_flux(left, normal), 1e-13);
    }
    assert_states(flux_of(FLUX_UPWIND, left, right, normal),
                  jacobian_times(state_average(left, right), normal, left), 1e-6);
  }
}

TEST(lax_friedrichs_damps_with_the_fastest_wave) {
  const Vector normal = {{lanes_of(0), lanes_of(1)}};
  const State left =
      state_of(&GAS, lanes_of(1.3), vector_scaled(lanes_of(0.5), normal), lanes_of(1));
  const State right =
      state_of(&GAS, lanes_of(1.3), vector_scaled(lanes_of(-1), normal), lanes_of(4));
  const State mean = state_average(euler_flux(left, normal), euler_flux(right, normal));
  assert_states(flux_of(FLUX_LAX_FRIEDRICHS, left, right, normal),
                state_plus(mean, lanes_of(0.5 * (1 + 2)), state_difference(left, right)), 1e-14);
}

/* A shock of Mach 2 that moves along the normal into gas at rest, by the Rankine-Hugoniot
 * relations. Roe's average makes these three fluxes exact for it. */
TEST(a_lone_shock_is_exact) {
  const double gamma = GAS.gamma, mach = 2;
  const double density = (gamma + 1) * mach * mach / ((gamma - 1) * mach * mach + 2);
  const double pressure = (2 * gamma * mach * mach - gamma + 1) / (gamma + 1) / gamma;
  const Vector normal = {{lanes_of(0.6), lanes_of(0.8)}};
  const State ahead = state_of(&GAS, lanes_of(1), (Vector){0}, lanes_of(1 / gamma));
  const State behind =
      state_of(&GAS, lanes_of(density), vector_scaled(lanes_of(mach * (1 - 1 / density)), normal),
               lanes_of(pressure));
  for (FluxType type = FLUX_ROE; type <= FLUX_HLLEM; type++) {
    assert_states(flux_of(type, behind, ahead, normal), euler_flux(behind, normal), 1e-13);
  }
}

/* With A the flux Jacobian: factors 1, s and s^2 of the wave speeds must give I, A and A^2. Since
 * the three speeds differ, that fixes the result for any factors. */
TEST(scaled_waves_give_powers_of_the_jacobian) {
  uint64_t seed = 3;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State state = random_state(&seed, normal, 0, 1.5), change = random_change(&seed);
    const Waves waves = waves_of(&GAS, primitive_of(&GAS, state), normal);
    const WaveFactors speed = wave_speeds(waves);
    WaveFactors power = {lanes_of(1), lanes_of(1), lanes_of(1)};
    State expected = change;
    for (int exponent = 0; exponent <= 2; exponent++) {
      assert_states(scale_waves(&GAS, waves, power, change), expected, 1e-6);
      power = (WaveFactors){power.backward * speed.backward, power.carried * speed.carried,
                            power.forward * speed.forward};
      expected = jacobian_times(state, normal, expected);
    }
  }
}

/* The trace equation is regular when the two sides together damp every wave. */
TEST(hybrid_stabilisation_damps_every_wave_even_at_rest) {
  uint64_t seed = 4;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State state = random_state(&seed, normal, 0, trial % 3);
    const Waves waves = waves_of(&GAS, primitive_of(&GAS, state), normal);
    const WaveFactors magnitude = floored_wave_magnitudes(waves);
    for (FluxType type = FLUX_UPWIND; type <= FLUX_HLLEM; type++) {
      const WaveFactors left = stabilisation_factors(type, waves, magnitude, 1);
      const WaveFactors right = stabilisation_factors(type, waves, magnitude, -1);
      const Lanes least =
          lanes_min(left.carried + right.carried,
                    lanes_min(left.backward + right.backward, left.forward + right.forward));
      assert_int_equal(lanes_positive(least - 0.03 * waves.sound), ALL_LANES);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_flux_is_consistent_conservative_and_has_no_favoured_direction),
      cmocka_unit_test(supersonic_flow_is_taken_from_upstream),
      cmocka_unit_test(lax_friedrichs_damps_with_the_fastest_wave),
      cmocka_unit_test(a_lone_shock_is_exact),
      cmocka_unit_test(scaled_waves_give_powers_of_the_jacobian),
      cmocka_unit_test(hybrid_stabilisation_damps_every_wave_even_at_rest)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

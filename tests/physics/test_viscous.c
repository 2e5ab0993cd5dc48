/* The viscous flux and the viscosity law against textbook formulas. */
#include "physics/points.h"

#include "physics/viscous.h"

typedef struct {
  Lanes u, v, temperature;
} Diffused;

static Diffused diffused_of(State state) {
  const Lanes u = state.of[MOMENTUM] / state.of[DENSITY];
  const Lanes v = state.of[MOMENTUM + 1] / state.of[DENSITY];
  const Lanes internal = state.of[ENERGY] / state.of[DENSITY] - (u * u + v * v) / 2;
  return (Diffused){u, v, internal * (GAS.gamma - 1) / GAS.gas_constant};
}

static Diffused slope_of(State state, State slope) {
  const Lanes step = lanes_of(1e-6);
  const Diffused ahead = diffused_of(state_plus(state, step, slope));
  const Diffused behind = diffused_of(state_plus(state, -step, slope));
  return (Diffused){(ahead.u - behind.u) / (2 * step), (ahead.v - behind.v) / (2 * step),
                    (ahead.temperature - behind.temperature) / (2 * step)};
}

static Tensor textbook_flux(State state, const State slope[DIM]) {
  const double mu = GAS.viscosity;
  const double kappa = mu * GAS.gamma * GAS.gas_constant / ((GAS.gamma - 1) * GAS.prandtl);
  const Diffused at = diffused_of(state);
  const Diffused x = slope_of(state, slope[0]), y = slope_of(state, slope[1]);
  const Lanes xx = mu * (4 * x.u - 2 * y.v) / 3, yy = mu * (4 * y.v - 2 * x.u) / 3;
  const Lanes xy = mu * (y.u + x.v);
  return (Tensor){{{{lanes_of(0), xx, xy, at.u * xx + at.v * xy + kappa * x.temperature}},
                   {{lanes_of(0), xy, yy, at.u * xy + at.v * yy + kappa * y.temperature}}}};
}

TEST(the_flux_is_newtons_stress_and_fouriers_conduction) {
  uint64_t seed = 1;
  for (int trial = 0; trial < TRIALS; trial++) {
    const State state = random_state(&seed, (Vector){0}, 0, 1);
    const State slope[DIM] = {random_change(&seed), random_change(&seed)};
    const Primitive flow = primitive_of(&GAS, state);
    const Transport transport = transport_of(&GAS, flow, flow.inverse_density);
    const Tensor gradient = {
        {weighted_variation(flow, slope[0]), weighted_variation(flow, slope[1])}};
    const Tensor flux = viscous_flux(transport, flow.velocity, gradient);
    const Tensor total = total_flux(state, flow, transport, strain_of(gradient.along));
    const Tensor expected = textbook_flux(state, slope);
    for (int d = 0; d < DIM; d++) {
      Vector axis = {0};
      axis.along[d] = lanes_of(1);
      const State carried = convective_flux(state, flow, axis);
      assert_lanes(total.along[d].of[DENSITY], carried.of[DENSITY], 1e-14);
      for (int v = MOMENTUM; v < VARIABLES; v++) {
        assert_lanes(flux.along[d].of[v], expected.along[d].of[v], 1e-8);
        assert_lanes(carried.of[v] - total.along[d].of[v], expected.along[d].of[v], 1e-8);
      }
    }
  }
}

/* The U.S. Standard Atmosphere's form of the law is 1.458e-6 T^1.5 / (T + 110.4). */
TEST(sutherlands_law_gives_the_viscosity_of_air) {
  const Gas air = {.gamma = 1.4,
                   .gas_constant = 287.058,
                   .prandtl = 0.72,
                   .viscosity = 1.716e-5,
                   .sutherland = true,
                   .reference_temperature = 273.15,
                   .sutherland_temperature = 110.4};
  for (int kelvin = 200; kelvin <= 1000; kelvin += 100) {
    const State state =
        state_of(&air, lanes_of(0.7), (Vector){0}, lanes_of(0.7 * air.gas_constant * kelvin));
    const Transport transport = transport_of(&air, primitive_of(&air, state), lanes_of(1));
    const double expected = 1.458e-6 * pow(kelvin, 1.5) / (kelvin + 110.4);
    assert_near(transport.viscosity[0] / expected, 1, 1e-4);
    assert_near(transport.conduction[0] / transport.viscosity[0], 1.4 / 0.72, 1e-14);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_flux_is_newtons_stress_and_fouriers_conduction),
      cmocka_unit_test(sutherlands_law_gives_the_viscosity_of_air)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Boundary states and fluxes at single points. */
#include "physics/points.h"

#include "physics/boundary.h"

static BoundaryValues values_of(State state) {
  const Primitive flow = primitive_of(&GAS, state);
  BoundaryValues given = {0};
  given.of[FLOW_DENSITY] = flow.density;
  given.of[FLOW_PRESSURE] = flow.pressure;
  given.of[WALL_TEMPERATURE] = flow.pressure / (flow.density * GAS.gas_constant);
  for (int d = 0; d < DIM; d++) given.of[FLOW_VELOCITY + d] = flow.velocity.along[d];
  return given;
}

static State outer_state(BoundaryType type, State inner, State given, Vector normal) {
  const BoundaryValues values = values_of(given);
  return boundary_state(type, &GAS, &inner, &values, &normal);
}

static State flux_through(BoundaryType type, FluxType flux, State inner, State given,
                          Vector normal) {
  const State outer = outer_state(type, inner, given, normal);
  return boundary_convective_flux(type, flux, &GAS, &inner, &outer, &normal);
}

static Vector tangent_of(Vector normal) {
  return (Vector){{-normal.along[1], normal.along[0]}};
}

TEST(every_type_passes_the_euler_flux_of_a_flow_that_meets_it) {
  uint64_t seed = 1;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State crossing = random_state(&seed, normal, 0, 2);
    const State sliding = random_state(&seed, tangent_of(normal), 0.7, 0);
    for (BoundaryType type = FARFIELD; type <= DIRICHLET; type++) {
      const State state = boundary_is_wall(type) ? sliding : crossing;
      assert_states(outer_state(type, state, state, normal), state, 1e-13);
      for (FluxType flux = FLUX_UPWIND; flux <= FLUX_HLLEM; flux++) {
        assert_states(flux_through(type, flux, state, state, normal), euler_flux(state, normal),
                      1e-13);
      }
    }
  }
}

TEST(walls_pass_only_pressure_whatever_flows_at_them) {
  uint64_t seed = 2;
  const Lanes zero = lanes_of(0);
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State inner = random_state(&seed, normal, 0, 1),
                given = random_state(&seed, normal, 0, 1);
    for (BoundaryType type = ADIABATIC_WALL; type <= SLIP_WALL; type++) {
      assert_lanes(dot(momentum_of(outer_state(type, inner, given, normal)), normal), zero, 1e-14);
      for (FluxType flux = FLUX_UPWIND; flux <= FLUX_HLLEM; flux++) {
        const State passed = flux_through(type, flux, inner, given, normal);
        assert_lanes(passed.of[DENSITY], zero, 0);
        assert_lanes(passed.of[ENERGY], zero, 0);
        assert_lanes(dot(momentum_of(passed), tangent_of(normal)), zero, 1e-14);
      }
    }
  }
}

TEST(walls_impose_their_speed_and_temperature) {
  uint64_t seed = 3;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed), tangent = tangent_of(normal);
    const State inner = random_state(&seed, normal, 0, 1),
                given = random_state(&seed, normal, 0, 1);
    for (BoundaryType type = ADIABATIC_WALL; type <= SLIP_WALL; type++) {
      const State outer = outer_state(type, inner, given, normal);
      const State moving = type == SLIP_WALL ? inner : given;
      const State heated = type == ISOTHERMAL_WALL ? given : inner;
      assert_lanes(dot(primitive_of(&GAS, outer).velocity, tangent),
                   dot(primitive_of(&GAS, moving).velocity, tangent), 1e-14);
      assert_lanes(values_of(outer).of[WALL_TEMPERATURE], values_of(heated).of[WALL_TEMPERATURE],
                   1e-14);
    }
  }
}

/* The far field's switch between the sides is smooth, so a trace of the other side remains. */
TEST(supersonic_boundaries_take_the_upstream_state) {
  uint64_t seed = 4;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector along = random_normal(&seed), against = vector_scaled(lanes_of(-1), along);
    const State upstream = random_state(&seed, along, 4, 0.3);
    const State downstream = random_state(&seed, along, 4, 0.3);
    assert_states(outer_state(INFLOW, downstream, upstream, against), upstream, 1e-13);
    assert_states(outer_state(OUTFLOW, upstream, downstream, along), upstream, 1e-13);
    assert_states(outer_state(FARFIELD, downstream, upstream, against), upstream, 1e-2);
    assert_states(outer_state(FARFIELD, upstream, downstream, along), upstream, 1e-2);
  }
}

static State backflow_flux(State inner, State given, Vector normal) {
  const BoundaryValues values = values_of(given);
  return boundary_backflow_flux(&GAS, &inner, &values, &normal);
}

static State with_normal_speed(State state, Vector normal, double speed) {
  const Primitive flow = primitive_of(&GAS, state);
  const Vector velocity = vector_plus(flow.velocity, speed - dot(flow.velocity, normal), normal);
  return state_of(&GAS, flow.density, velocity, flow.pressure);
}

TEST(an_outflow_takes_only_the_pressure_while_gas_leaves) {
  uint64_t seed = 5;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State inner = with_normal_speed(random_state(&seed, normal, 0, 1), normal, 0.01);
    const State given = random_state(&seed, normal, 0, 1);
    const Primitive flow = primitive_of(&GAS, inner);
    assert_states(backflow_flux(inner, given, normal), (State){0}, 0);
    assert_states(outer_state(OUTFLOW, inner, given, normal),
                  state_of(&GAS, flow.density, flow.velocity, primitive_of(&GAS, given).pressure),
                  1e-14);
  }
}

/* Its mass and its momentum along the boundary are those of the gas outside. */
TEST(gas_that_enters_an_outflow_comes_from_outside) {
  uint64_t seed = 6;
  const double speed = -0.2;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed), tangent = tangent_of(normal);
    const State inner = with_normal_speed(random_state(&seed, normal, 0, 1), normal, speed);
    const State given = random_state(&seed, normal, 0, 1);
    const State flux =
        state_plus(euler_flux(inner, normal), lanes_of(1), backflow_flux(inner, given, normal));
    assert_lanes(flux.of[DENSITY], speed * given.of[DENSITY], 1e-5);
    assert_lanes(dot(momentum_of(flux), tangent), speed * dot(momentum_of(given), tangent), 1e-5);
  }
}

/* A kink would make this as large as the step. */
TEST(backflow_sets_in_smoothly) {
  uint64_t seed = 7;
  const double step = 1e-7;
  for (int trial = 0; trial < TRIALS; trial++) {
    const Vector normal = random_normal(&seed);
    const State inner = with_normal_speed(random_state(&seed, normal, 0, 1), normal, -step);
    const State flux = backflow_flux(inner, random_state(&seed, normal, 0, 1), normal);
    assert_states(flux, (State){0}, 1e-3 * step);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_type_passes_the_euler_flux_of_a_flow_that_meets_it),
      cmocka_unit_test(walls_pass_only_pressure_whatever_flows_at_them),
      cmocka_unit_test(walls_impose_their_speed_and_temperature),
      cmocka_unit_test(supersonic_boundaries_take_the_upstream_state),
      cmocka_unit_test(an_outflow_takes_only_the_pressure_while_gas_leaves),
      cmocka_unit_test(gas_that_enters_an_outflow_comes_from_outside),
      cmocka_unit_test(backflow_sets_in_smoothly)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* The built-in solutions satisfy the equations, by central differences of the fluxes. */
#include "cases.h"

#define SQUARE BOX "periodic = x, y\n" END
#define WAVE SQUARE "[exact]\nsolution = manufactured-wave\n"
#define VORTEX SQUARE "[exact]\nsolution = isentropic-vortex\n"

enum { TIME = DIM };

typedef struct {
  double at[DIM + 1];
} Event;

typedef double Quantity(const Problem *problem, Event event, int axis, int variable);

static double derivative(Quantity *quantity, const Problem *problem, Event event, int axis,
                         int variable) {
  static const double weights[] = {1, -8, 0, 8, -1};
  const double step = axis == TIME ? 2e-6 : 2e-4;
  double sum = 0;
  for (int i = 0; i < 5; i++) {
    Event shifted = event;
    shifted.at[axis] += (i - 2) * step;
    sum += weights[i] * quantity(problem, shifted, axis, variable);
  }
  return sum / (12 * step);
}

static double temperature(const Problem *problem, Event event, int axis, int variable) {
  (void)axis, (void)variable;
  double flow[FLOW_VALUES];
  problem->exact.evaluate(problem->exact.context, event.at, event.at[TIME], flow);
  return flow[FLOW_PRESSURE] / (flow[FLOW_DENSITY] * problem->gas.gas_constant);
}

/* Along the time axis, the state itself. Neither solution has a viscous stress. */
static double flux(const Problem *problem, Event event, int axis, int variable) {
  const Gas *gas = &problem->gas;
  double flow[FLOW_VALUES], state[VARIABLES];
  problem->exact.evaluate(problem->exact.context, event.at, event.at[TIME], flow);
  flow_to_conserved(gas, flow, state);
  if (axis == TIME) return state[variable];
  const double speed = flow[FLOW_VELOCITY + axis], pressure = flow[FLOW_PRESSURE];
  if (variable != ENERGY) return state[variable] * speed + (variable == MOMENTUM + axis) * pressure;
  const double ratio = temperature(problem, event, 0, 0) / gas->reference_temperature;
  const double s = gas->sutherland_temperature / gas->reference_temperature;
  const double mu =
      gas->viscosity * (gas->sutherland ? pow(ratio, 1.5) * (1 + s) / (ratio + s) : 1);
  const double kappa = mu * gas->gamma * gas->gas_constant / (gas->gamma - 1) / gas->prandtl;
  return (state[ENERGY] + pressure) * speed -
         kappa * derivative(temperature, problem, event, axis, 0);
}

static void assert_solves(const char *text, double tolerance) {
  Setup *setup = build(text);
  const Problem *problem = &setup->problem;
  uint64_t seed = 3;
  for (int trial = 0; trial < 200; trial++) {
    Event event;
    for (int axis = 0; axis <= TIME; axis++) event.at[axis] = 0.5 * random_signed(&seed);
    double rates[VARIABLES] = {0};
    if (problem->source.evaluate)
      problem->source.evaluate(problem->source.context, event.at, event.at[TIME], rates);
    for (int v = 0; v < VARIABLES; v++) {
      double sum = 0;
      for (int axis = 0; axis <= TIME; axis++) sum += derivative(flux, problem, event, axis, v);
      assert_near(sum, rates[v], tolerance);
    }
  }
  setup_destroy(setup);
}

/* Round-off in the differences is about 1e-13 / 2e-6 of the wave's values, which reach 25. */
TEST(the_wave_source_balances_the_fluxes) {
  assert_solves(WAVE, 2e-6);
  assert_solves(WAVE "[gas]\nviscosity = 0.01\n", 2e-6);
  assert_solves(WAVE "[gas]\nviscosity = 0.3\ngamma = 5/3\nprandtl = 2\ngas_constant = 3\n", 2e-6);
  assert_solves(WAVE "[gas]\nviscosity = 0.3\nviscosity_law = sutherland\ngas_constant = 0.7\n"
                     "reference_temperature = 2\n",
                2e-6);
}

TEST(the_vortex_solves_the_euler_equations) {
  assert_solves(VORTEX, 1e-8);
  assert_solves(VORTEX "[gas]\ngamma = 5/3\n", 1e-8);
}

TEST(the_solutions_have_their_published_values) {
  Setup *wave = build(WAVE "[source]\nmass = 1\n"), *vortex = build(VORTEX);
  assert_near(value_at(wave->problem.initial, FLOW_DENSITY, 0.25, 0, 0), 5, 1e-15);
  assert_near(value_at(wave->problem.exact, FLOW_DENSITY, 0, 0, 0.0025), 3, 1e-15);
  assert_near(value_at(wave->problem.exact, FLOW_PRESSURE, 0, 0, 0), 0.4 * (16 - 4), 1e-14);
  assert_near(value_at(wave->problem.source, DENSITY, 0, 0, 0), 1 - 196 * M_PI, 1e-12);
  const Field exact = vortex->problem.exact;
  assert_near(value_at(exact, FLOW_DENSITY, 0.25, 0, 1000.5), pow(0.992, 2.5), 1e-15);
  assert_near(value_at(exact, FLOW_VELOCITY + 1, 0.1, 0, 10), 0.2 * exp(-0.5), 1e-14);
  assert_near(value_at(exact, FLOW_VELOCITY + 1, 0.5, 0, 0), 0, 1e-20);
  setup_destroy(wave);
  setup_destroy(vortex);
}

TEST(cases_that_they_do_not_solve_are_refused) {
  assert_refused(VORTEX "[gas]\nviscosity = 1\n", 8, "inviscid");
  assert_refused(WAVE "[mesh]\nx = 0, 0.7\n", 8, "which the mesh joins");
  assert_refused(WAVE "rho = 1\n", 9, "does not use");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_wave_source_balances_the_fluxes),
      cmocka_unit_test(the_vortex_solves_the_euler_equations),
      cmocka_unit_test(the_solutions_have_their_published_values),
      cmocka_unit_test(cases_that_they_do_not_solve_are_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

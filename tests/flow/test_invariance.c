/* Choices that must not change the answer: units, direction, Jacobian reuse and threads. */
#include "flow/flow.h"

/* A hot cylinder started impulsively, with diameter d, in a stream of the given speed. */
static const char CYLINDER[] =
    "[constants]\nd = 1\nspeed = 1\nambient = 1\n"
    "[mesh]\ngenerator = annulus\ncells = 5, 8\nradii = 0.5, 3\nlayers = 2\nwall_size = 0.02\n"
    "outer_size = 0.3\nscale = d\n[space]\norder = 2\n[split]\ngroup = layers\n"
    "[freestream]\nmach = 0.3\nreynolds = 40\nlength = d\nangle = 10\n"
    "[gas]\nviscosity_law = sutherland\n"
    "[sponge]\nstrength = speed / d * max(0, hypot(x, y) / d - 2)\n"
    "[boundary wall]\ntype = isothermal-wall\ntemperature = 1.1 * ambient\n"
    "[boundary outer]\ntype = farfield\n[time]\nend = 0.015 * d / speed\n"
    "steady_tolerance = 1e-11\n";

#define SI_UNITS                                                                                   \
  "freestream.pressure=101325; freestream.temperature=288.15; constants.ambient=288.15; "          \
  "constants.d=0.002; constants.speed=0.3*sqrt(1.4*287.058*288.15)"

/* Along the stream and across it, over the dynamic pressure and the length. */
static void coefficients_of(const Flow *flow, double coefficients[DIM]) {
  const Problem *problem = &flow->setup->problem;
  const double *velocity = problem->freestream + FLOW_VELOCITY;
  const double speed = hypot(velocity[0], velocity[1]);
  const double unit = 0.5 * problem->freestream[FLOW_DENSITY] * pow(speed, 3) * problem->length;
  double force[DIM];
  flow_wall_force(flow, force);
  coefficients[0] = (force[0] * velocity[0] + force[1] * velocity[1]) / unit;
  coefficients[1] = (force[1] * velocity[0] - force[0] * velocity[1]) / unit;
}

static void expect_same_coefficients(const char *change, const char *method) {
  Flow plain = flow_run(CYLINDER, "mesh.shape=mixed; %s", method);
  Flow changed = flow_run(CYLINDER, "mesh.shape=mixed; %s; %s", method, change);
  double expected[DIM], found[DIM];
  coefficients_of(&plain, expected);
  coefficients_of(&changed, found);
  assert_true(expected[0] > 1);
  assert_int_equal(solver_progress(changed.solver)->steps, solver_progress(plain.solver)->steps);
  assert_memory_equal(solver_implicit_flags(changed.solver), solver_implicit_flags(plain.solver),
                      plain.setup->mesh->element_count * sizeof(bool));
  expect_at_most(&changed, "difference", hypot(found[0] - expected[0], found[1] - expected[1]),
                 1e-8);
  flow_destroy(&plain);
  flow_destroy(&changed);
}

TEST(si_units_give_the_same_coefficients) {
  static const char *const automatic[] = {"split.implicit=auto; space.implicit=hdg-ip",
                                          "split.implicit=auto; space.implicit=hdg-mx",
                                          "split.implicit=auto; space.implicit=dg-ip"};
  static const char *const steady[] = {
      "split.implicit=all; time.steady=true; space.implicit=hdg-ip",
      "split.implicit=all; time.steady=true; space.implicit=hdg-mx",
      "split.implicit=all; time.steady=true; space.implicit=dg-ip"};
  for (int m = 0; m < METHODS; m++) expect_same_coefficients(SI_UNITS, METHOD[m]);
  for (int f = 0; f < FORMULATIONS; f++) {
    expect_same_coefficients(SI_UNITS, automatic[f]);
    expect_same_coefficients(SI_UNITS, steady[f]);
  }
}

/* A quarter turn carries this mesh onto itself. The cap gives both runs the same steps. */
TEST(the_force_turns_with_the_angle_of_attack) {
  for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++) {
    char method[128];
    snprintf(method, sizeof method, "time.max_step=0.005; %s", METHOD[m]);
    expect_same_coefficients("freestream.angle=100", method);
  }
}

TEST(reused_and_fresh_jacobians_agree) {
  for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++) {
    Flow reused = flow_run(CYLINDER, "time.end=0.08; %s", METHOD[m]);
    Flow fresh = flow_run(CYLINDER, "time.end=0.08; newton.jacobian=fresh; %s", METHOD[m]);
    assert_true(4 * solver_effort(reused.solver)->factorizations <
                solver_effort(fresh.solver)->factorizations);
    expect_at_most(&reused, "difference", flow_largest_difference(&reused, &fresh), 1e-8);
    flow_destroy(&reused);
    flow_destroy(&fresh);
  }
}

/* Each region has enough elements for both threads to get some. */
TEST(one_and_two_threads_agree) {
  static const char text[] =
      "[mesh]\ngenerator = box\ncells = 16, 12\nshape = mixed\nwarp = 0.04\nperiodic = x\n"
      "[space]\norder = 2\n[gas]\nviscosity = 0.002\n[split]\nwhere = y < 0.5\n"
      "[initial]\nrho = 1 + 0.2 * sin(2 * pi * (x + y))\nu = 0.3 * y\np = 0.8\n"
      "[source]\nenergy = sin(50 * t + y)\n[time]\nend = 0.003\nstep = 0.001\n"
      "[boundary bottom]\ntype = adiabatic-wall\n"
      "[boundary top]\ntype = farfield\nrho = 1\nu = 0.3 + t\nv = 0\np = 0.8\n";
  static const int methods[] = {0, FIRST_SPLIT, FIRST_SPLIT + 1, FIRST_SPLIT + 2};
  for (int m = 0; m < COUNT(methods); m++) {
    Flow one = flow_run(text, "%s", METHOD[methods[m]]);
    Flow two = flow_prepare(text, "%s", METHOD[methods[m]]);
    flow_solve(&two, 2);
    expect_at_most(&two, "difference", flow_largest_difference(&one, &two), 1e-13);
    flow_destroy(&one);
    flow_destroy(&two);
  }
}

FLOW_MAIN(FLOW_TEST(si_units_give_the_same_coefficients),
          FLOW_TEST(the_force_turns_with_the_angle_of_attack),
          FLOW_TEST(reused_and_fresh_jacobians_agree), FLOW_TEST(one_and_two_threads_agree))

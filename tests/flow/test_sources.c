/* Sources and the sponge against known answers. */
#include "flow/flow.h"

#define BOX                                                                                        \
  "[mesh]\ngenerator = box\ncells = 2, 2\nshape = mixed\n[split]\nwhere = x < 0.5\n"               \
  "[time]\nend = 0.2\nmax_step = 0.0025\n"

static void expect_everywhere(double limit, const char *text) {
  for (int m = 0; m < FIRST_DIRICHLET; m++) expect_exact(limit, text, "%s", METHOD[m]);
}

TEST(a_uniform_source_adds_its_integral) {
  expect_everywhere(1e-7, BOX "[mesh]\nperiodic = x, y\n[space]\norder = 1\n"
                              "[source]\nmass = 0.5\nmomentum_x = cos(t)\nmomentum_y = -2 * t\n"
                              "energy = exp(t)\n"
                              "[constants]\nr = 1 + t / 2\n"
                              "[exact]\nrho = r\nu = sin(t) / r\nv = -t^2 / r\n"
                              "p = 0.4 * (1 + exp(t) - (sin(t)^2 + t^4) / (2 * r))\n");
}

TEST(gravity_holds_an_atmosphere_at_rest) {
  expect_everywhere(1e-12, BOX "[mesh]\nperiodic = x\n[source]\nmomentum_y = -0.5 * (1 - 0.4 * y)\n"
                               "[exact]\nrho = 1 - 0.4 * y\np = 1 - 0.5 * y + 0.1 * y^2\n"
                               "[boundary bottom]\ntype = slip-wall\n"
                               "[boundary top]\ntype = slip-wall\n");
}

TEST(the_sponge_draws_every_variable_to_the_stream) {
  expect_everywhere(1e-6,
                    BOX "[mesh]\nperiodic = x, y\n[space]\norder = 1\n"
                        "[freestream]\nmach = 0.5\nangle = 90\n[sponge]\nstrength = 1 + 4 * t\n"
                        "[constants]\nleft = exp(-t - 2 * t^2)\nr = 1 + 0.2 * left\n"
                        "mx = 0.3 * left\nmy = 1 - 0.4 * left\ne = 10 / 1.4 + 0.5 + left\n"
                        "[exact]\nrho = r\nu = mx / r\nv = my / r\n"
                        "p = 0.4 * (e - (mx^2 + my^2) / (2 * r))\n");
}

/* Excess density in a stream along x fades at each height's own rate. */
TEST(the_sponge_acts_with_its_local_strength) {
  expect_everywhere(1e-5, BOX "[mesh]\nperiodic = x\n[freestream]\nmach = 0.5\n"
                              "[sponge]\nstrength = 1 + 3 * y\n"
                              "[exact]\nrho = 1 + 0.2 * exp(-(1 + 3 * y) * t)\n"
                              "[boundary bottom]\ntype = slip-wall\n"
                              "[boundary top]\ntype = slip-wall\n");
}

TEST(the_built_in_wave_is_exact_for_a_viscous_gas) {
  static const char text[] = "[mesh]\ngenerator = box\ncells = 4, 4\nperiodic = x, y\n"
                             "[gas]\nviscosity = 1\n[exact]\nsolution = manufactured-wave\n"
                             "[space]\norder = 5\n[split]\nimplicit = none\n[time]\nend = 2e-3\n";
  expect_exact(2e-3, text, "gas.viscosity_law=constant");
  expect_exact(2e-3, text, "gas.viscosity_law=sutherland; gas.gamma=1.3; gas.prandtl=1");
}

FLOW_MAIN(FLOW_TEST(a_uniform_source_adds_its_integral),
          FLOW_TEST(gravity_holds_an_atmosphere_at_rest),
          FLOW_TEST(the_sponge_draws_every_variable_to_the_stream),
          FLOW_TEST(the_sponge_acts_with_its_local_strength),
          FLOW_TEST(the_built_in_wave_is_exact_for_a_viscous_gas))

/* Each convective flux against known answers. */
#include "flow/flow.h"

static const struct {
  const char *name;
  bool holds_contacts;
} FLUXES[] = {
    {"upwind", true}, {"lax-friedrichs", false}, {"roe", true}, {"hll", false}, {"hllem", true}};

/* With gamma = 3 and c = rho, u + c and u - c each obey Burgers' equation, here along a slant s.
 * Each is a fan, and a cross velocity rides on the mass coordinate. */
static const char FANS[] =
    "[mesh]\ngenerator = box\nshape = mixed\n[gas]\ngamma = 3\n[time]\nend = 0.2\nmax_step = 0.01\n"
    "[constants]\ns = 0.8 * x + 0.6 * y\nfast = (s + 2.4) / (t + 2)\nslow = (s - 4) / (t + 5)\n"
    "along = (fast + slow) / 2\nmass = (s + 2.4)^2 / (t + 2) - (s - 4)^2 / (t + 5)\n"
    "across = 0.2 * sin(mass)\n"
    "[exact]\nrho = (fast - slow) / 2\np = ((fast - slow) / 2)^3 / 3\n"
    "u = 0.8 * along - 0.6 * across\nv = 0.6 * along + 0.8 * across\n"
    "[boundary left]\ntype = dirichlet\n[boundary right]\ntype = dirichlet\n"
    "[boundary bottom]\ntype = dirichlet\n[boundary top]\ntype = dirichlet\n";

TEST(every_flux_converges_to_a_nonlinear_wave) {
  for (int m = 0; m < FIRST_SPLIT; m++) {
    double errors[COUNT(FLUXES)];
    for (int f = 0; f < COUNT(FLUXES); f++) {
      Flow coarse = flow_run(FANS, "mesh.cells=2,2; space.flux=%s; %s", FLUXES[f].name, METHOD[m]);
      Flow fine = flow_run(FANS, "mesh.cells=4,4; space.flux=%s; %s", FLUXES[f].name, METHOD[m]);
      errors[f] = flow_error(&fine);
      expect_at_least(&fine, "order", log2(flow_error(&coarse) / errors[f]), 3.5);
      flow_destroy(&coarse);
      flow_destroy(&fine);
      for (int other = 0; other < f; other++) assert_true(errors[other] != errors[f]);
    }
  }
}

/* Hybrid faces damp every wave a little, so this is for DG faces only. */
TEST(a_contact_at_rest_is_held_or_smeared_as_each_flux_should) {
  static const char text[] = "[mesh]\ngenerator = box\ncells = 2, 1\nperiodic = x, y\n"
                             "[space]\norder = 1\n[time]\nend = 0.1\n"
                             "[exact]\nrho = x < 0.5 ? 1 : 1.5\np = 1\n";
  static const int methods[] = {0, FIRST_SPLIT - 1};
  for (int m = 0; m < COUNT(methods); m++) {
    for (int f = 0; f < COUNT(FLUXES); f++) {
      Flow flow = flow_run(text, "space.flux=%s; %s", FLUXES[f].name, METHOD[methods[m]]);
      if (FLUXES[f].holds_contacts) {
        expect_at_most(&flow, "change", flow_largest_error(&flow), 1e-12);
      } else {
        expect_at_least(&flow, "change", flow_largest_error(&flow), 0.05);
      }
      flow_destroy(&flow);
    }
  }
}

FLOW_MAIN(FLOW_TEST(every_flux_converges_to_a_nonlinear_wave),
          FLOW_TEST(a_contact_at_rest_is_held_or_smeared_as_each_flux_should))

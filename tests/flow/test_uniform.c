/* Flows that the scheme must keep to round-off. */
#include "flow/flow.h"

#define CURVED_BOX                                                                                 \
  "[mesh]\ngenerator = box\ncells = 4, 3\nshape = mixed\nwarp = 0.05\n"                            \
  "[split]\nwhere = x + y < 1\n[gas]\nviscosity = 0.01\n[time]\nend = 0.01\n"

TEST(a_uniform_flow_stays_on_a_curved_mixed_mesh) {
  static const char text[] = CURVED_BOX "[exact]\nrho = 1.1\nu = 0.4\nv = 0.3\np = 0.7\n"
                                        "[boundary left]\ntype = inflow\n"
                                        "[boundary right]\ntype = outflow\n"
                                        "[boundary bottom]\ntype = dirichlet\n"
                                        "[boundary top]\ntype = farfield\n";
  for (int m = 0; m < METHODS; m++) {
    expect_exact(1e-12, text, "%s", METHOD[m]);
    expect_exact(1e-12, text, "gas.viscosity=0; space.order=2; %s", METHOD[m]);
    /* The metric terms of this geometry need more than the default quadrature. */
    expect_exact(1e-12, text, "mesh.geometric_order=5; space.order=1; %s", METHOD[m]);
  }
}

TEST(walls_that_move_with_a_uniform_flow_keep_it) {
  static const char text[] = CURVED_BOX "[mesh]\nperiodic = x\n[space]\norder = 2\n"
                                        "[exact]\nrho = 1.25\nu = 0.4\np = 1\n"
                                        "[boundary bottom]\ntype = adiabatic-wall\nu = 0.4\nv = 9\n"
                                        "[boundary top]\ntype = isothermal-wall\nu = 0.4\n"
                                        "temperature = 0.8\n";
  for (int m = 0; m < METHODS; m++) expect_exact(1e-12, text, "%s", METHOD[m]);
}

/* Where no flow crosses a face, a plain upwind trace equation is singular. */
TEST(fluid_at_rest_runs_all_implicit) {
  static const char text[] = "[mesh]\ngenerator = annulus\ncells = 3, 6\nshape = mixed\n"
                             "radii = 0.5, 2\nlayers = 1\nwall_size = 0.05\nouter_size = 0.4\n"
                             "[exact]\nrho = 1\np = 0.7\n[space]\norder = 2\n"
                             "[boundary wall]\ntype = slip-wall\n"
                             "[boundary outer]\ntype = farfield\n[time]\nend = 2\nstep = 0.5\n";
  for (int m = FIRST_IMPLICIT; m < FIRST_SPLIT; m++) {
    expect_exact(1e-12, text, "%s", METHOD[m]);
    expect_exact(1e-12, text, "time.step=auto; %s", METHOD[m]);
    expect_exact(1e-12, text, "time.step=; time.steady=true; %s", METHOD[m]);
    expect_exact(1e-12, text, "gas.viscosity=0.01; boundary wall.type=adiabatic-wall; %s",
                 METHOD[m]);
  }
}

/* The conserved variables are polynomials of the basis, so this shear flow is exact too. */
TEST(inviscid_flow_along_grid_lines_runs_all_implicit) {
  static const char text[] = "[mesh]\ngenerator = box\ncells = 3, 3\nperiodic = x\n"
                             "[exact]\nrho = 1 + 0.2 * y\nu = 0.3 + 0.2 * y\np = 0.7\n"
                             "[boundary bottom]\ntype = slip-wall\n"
                             "[boundary top]\ntype = farfield\n[time]\nend = 1\nstep = 0.25\n";
  static const char *const fluxes[] = {"upwind", "lax-friedrichs", "roe", "hll", "hllem"};
  for (int m = FIRST_IMPLICIT; m < FIRST_SPLIT; m++) {
    for (int f = 0; f < COUNT(fluxes); f++) {
      expect_exact(1e-12, text, "space.flux=%s; %s", fluxes[f], METHOD[m]);
    }
  }
}

FLOW_MAIN(FLOW_TEST(a_uniform_flow_stays_on_a_curved_mixed_mesh),
          FLOW_TEST(walls_that_move_with_a_uniform_flow_keep_it),
          FLOW_TEST(fluid_at_rest_runs_all_implicit),
          FLOW_TEST(inviscid_flow_along_grid_lines_runs_all_implicit))

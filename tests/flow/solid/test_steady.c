/* Steady runs without a matrix. */
#include "flow/held_waves.h"
#include "flow/solid/scrambled.h"

TEST(it_finds_what_the_direct_solver_finds) {
  static const char mesh[] =
      "time.steady=true; time.steady_tolerance=1e-10; split.where=; mesh.warp=0.04; mesh.cells=; "
      "mesh.x=0,0.5,1; mesh.y=0,0.01,0.1,1; mesh.z=0,0.4,1";
  for (int order = 1; order <= 2; order++) {
    Flow direct =
        solved(prepare_waves(order, 2, mesh, "space.implicit=dg-ip; linear.solver=direct"));
    Flow flow = solved(scrambled(prepare_waves(order, 2, mesh, "space.implicit=auto")));
    assert_int_equal(flow.setup->settings.linear_method, LINEAR_KRYLOV);
    expect_at_most(&flow, "difference", flow_largest_difference(&flow, &direct), 1e-8);
    flow_destroy(&direct);
    flow_destroy(&flow);
  }
}

/* The totals of a closed region, however it lies. */
static void expect_kept(const char *text, int first, int end) {
  Flow flow = solved(scrambled(flow_prepare(text, "time.steady=true; space.order=2")));
  expect_at_most(&flow, "mass drift", flow_drift(&flow, DENSITY), 1e-12);
  for (int v = first; v < end; v++) expect_at_most(&flow, "drift", flow_drift(&flow, v), 1e-12);
  expect_at_most(&flow, "error", flow_largest_error(&flow), 1e-6);
  flow_destroy(&flow);
}

#define SLAB                                                                                       \
  "[mesh]\ngenerator = box\nz = 0, 1\ncells = 2, 2, 2\nperiodic = x, z\n[gas]\nviscosity = 0.05\n"

/* The gas ends at the mean velocity, and with the kinetic energy of the shear, (0.2^2 + 0.1^2) / 6,
 * as heat. */
TEST(between_slip_walls_two_momenta_and_the_energy_are_kept) {
  expect_kept(SLAB "[boundary bottom]\ntype = slip-wall\n[boundary top]\ntype = slip-wall\n"
                   "[initial]\nrho = 1\nu = 0.4 * y\nw = 0.3 - 0.2 * y\np = 1\n"
                   "[exact]\nrho = 1\nu = 0.2\nw = 0.2\np = 1 + 0.4 * 0.05 / 6\n",
              MOMENTUM, VARIABLES);
}

/* In the walls' frame the gas stops, and its kinetic energy there becomes heat. */
TEST(walls_that_slide_together_keep_the_energy_of_their_frame) {
  expect_kept(SLAB "[boundary bottom]\ntype = adiabatic-wall\nu = 0.2\nw = -0.1\n[boundary "
                   "top]\ntype = adiabatic-wall\nu = 0.2\nw = -0.1\n"
                   "[initial]\nrho = 1\nu = 0\nw = 0\np = 1\n"
                   "[exact]\nrho = 1\nu = 0.2\nw = -0.1\np = 1 + 0.4 * 0.05 / 2\n",
              0, 0);
}

FLOW_MAIN(FLOW_TEST(it_finds_what_the_direct_solver_finds),

          FLOW_TEST(between_slip_walls_two_momenta_and_the_energy_are_kept),
          FLOW_TEST(walls_that_slide_together_keep_the_energy_of_their_frame))

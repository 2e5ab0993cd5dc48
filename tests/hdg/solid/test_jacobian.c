#include "flow/solid/scrambled.h"
#include "hdg/jacobian_check.h"

#define STIRRED_BOX                                                                                \
  "[mesh]\ngenerator = box\nz = 0, 1\ncells = 2, 3, 2\nwarp = 0.04\ngeometric_order = "            \
  "2\n[freestream]\nmach = 0.4\nangle = 20\nsideslip = 25\nreynolds = 30\n[gas]\nviscosity_law = " \
  "sutherland\n"                                                                                   \
  "[initial]\nrho = 1 + 0.2 * sin(3 * x + y - z)\nv = 0.4 + 0.2 * x * y * z\n[sponge]\nstrength "  \
  "= x\n[space]\norder = 1\n[split]\nwhere = y < 0.6\n[time]\nend = 0\nstep = 1e-3\n"              \
  "[boundary right]\ntype = outflow\n[boundary bottom]\ntype = adiabatic-wall\n[boundary "         \
  "top]\ntype = farfield\n[boundary front]\ntype = isothermal-wall\ntemperature = 1.1\nu = 0.3\n"

static const char CASE[] =
    STIRRED_BOX "[boundary left]\ntype = inflow\n[boundary back]\ntype = slip-wall\n";

TEST(every_formulation_and_coupling) {
  for (int m = FIRST_IMPLICIT; m < METHODS; m++)
    check(scrambled(flow_prepare(CASE, "%s", METHOD[m])));
}

TEST(every_shape_and_both_shapes_of_face) {
  for (int m = FIRST_IMPLICIT; m < METHODS; m++) {
    check(scrambled(flow_prepare(CASE, "mesh.shape=mixed; mesh.cells=3,2,2; space.order=%d; %s",
                                 m == FIRST_SPLIT ? 2 : 1, METHOD[m])));
  }
  check(scrambled(
      flow_prepare(CASE, "mesh.shape=tet; mesh.cells=1,2,1; %s", METHOD[FIRST_IMPLICIT])));
}

/* Its blocks have odd sizes. */
TEST(order_two) {
  for (int m = FIRST_SPLIT; m < FIRST_DIRICHLET; m++)
    check(scrambled(flow_prepare(CASE, "space.order=2; %s", METHOD[m])));
}

/* Between two states the HLL fluxes have kinks, at which no Jacobian is exact. */
TEST(every_flux_without_viscosity) {
  const char *const fluxes[] = {FLUX_NAMES};
  for (int f = 0; f < COUNT(fluxes); f++) {
    check(scrambled(flow_prepare(
        CASE,
        "space.flux=%s; space.implicit=%s; freestream.reynolds=; gas.viscosity_law=; boundary "
        "bottom.type=slip-wall; boundary front.type=farfield; boundary front.temperature=",
        fluxes[f], f < FLUX_HLL ? "dg-ip" : "hdg-ip")));
  }
}

TEST(faces_joined_by_a_rotation) {
  for (int m = FIRST_IMPLICIT; m < FIRST_SPLIT; m++) {
    check(scrambled(flow_prepare(STIRRED_BOX "[boundary left]\ntype = periodic\npartner = back\n",
                                 "mesh.warp=0; %s", METHOD[m])));
  }
}

FLOW_MAIN(FLOW_TEST(every_formulation_and_coupling), FLOW_TEST(every_shape_and_both_shapes_of_face),
          FLOW_TEST(order_two), FLOW_TEST(every_flux_without_viscosity),
          FLOW_TEST(faces_joined_by_a_rotation))

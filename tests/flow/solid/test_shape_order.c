/* Convergence on curved prisms, pyramids and tetrahedra that are turned at random. */
#include "flow/solid/convergence.h"

static void expect_orders(const char *shape, const char *method, int highest) {
  char mesh[200];
  snprintf(mesh, sizeof mesh, "mesh.shape=%s; mesh.warp=0.04; split.where=x < 0.25", shape);
  for (int order = 1; order <= highest; order++) expect_order(order, 4, mesh, method);
}

TEST(prisms_have_their_order) {
  expect_orders("prism", METHOD[0], highest_order(2));
}

TEST(the_mix_has_its_order) {
  /* As in 2D, order 2 reaches its asymptotic range only from cells of 1/8. */
  for (int order = 1; order <= highest_order(1); order++)
    expect_order(order, order == 2 ? 8 : 4, "mesh.shape=mixed; mesh.warp=0.04", METHOD[0]);
}

TEST(tetrahedra_and_pyramids_alone_have_their_order) {
  if (highest_order(0) == 0) skip();
  expect_orders("tet", METHOD[0], 3);
  expect_orders("pyramid", METHOD[0], 3);
}

TEST(implicit_regions_have_their_order) {
  expect_orders("prism", LINES, 1);
  expect_orders("mixed", METHOD[FIRST_SPLIT], 1);
}

FLOW_MAIN(FLOW_TEST(prisms_have_their_order), FLOW_TEST(the_mix_has_its_order),
          FLOW_TEST(tetrahedra_and_pyramids_alone_have_their_order),
          FLOW_TEST(implicit_regions_have_their_order))

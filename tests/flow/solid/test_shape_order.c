/* Convergence on curved prisms, pyramids and tetrahedra that are turned at random. */
#include "flow/held_waves.h"
#include "flow/solid/scrambled.h"

/* From 3 to 6 cells each way, in half the box. */
static void expect_order(const char *shape, int order, const char *method) {
  char mesh[200];
  snprintf(mesh, sizeof mesh,
           "mesh.shape=%s; mesh.warp=0.04; split.where=x < 0.167; mesh.x=0,0.5; mesh.y=0,0.5; "
           "mesh.z=0,0.5; time.end=0.075",
           shape);
  Flow coarse = solved(scrambled(prepare_waves(order, 3, mesh, method)));
  Flow fine = solved(scrambled(prepare_waves(order, 6, mesh, method)));
  expect_at_least(&fine, "order", log2(flow_error(&coarse) / flow_error(&fine)), order + 0.5);
  flow_destroy(&coarse);
  flow_destroy(&fine);
}

static void expect_orders(const char *shape) {
  for (int order = 1; order <= 3; order++) expect_order(shape, order, METHOD[0]);
}

TEST(prisms_have_their_order) {
  expect_orders("prism");
}

TEST(pyramids_have_their_order) {
  expect_orders("pyramid");
}

TEST(tetrahedra_have_their_order) {
  expect_orders("tet");
}

TEST(the_mix_has_its_order) {
  expect_orders("mixed");
}

TEST(implicit_regions_have_their_order) {
  expect_order("prism", 2, LINES);
  expect_order("mixed", 1, METHOD[FIRST_SPLIT]);
}

FLOW_MAIN(FLOW_TEST(prisms_have_their_order), FLOW_TEST(pyramids_have_their_order),
          FLOW_TEST(tetrahedra_have_their_order), FLOW_TEST(the_mix_has_its_order),
          FLOW_TEST(implicit_regions_have_their_order))

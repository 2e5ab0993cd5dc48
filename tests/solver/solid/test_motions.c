/* The rigid motions that closed regions leave free, however they lie. */
#include "base/tuples.h"
#include "flow/solid/scrambled.h"
#include "solver/steady/regions.h"

static const double TILT[DIM][DIM] = {
    {2.0 / 3, -1.0 / 3, 2.0 / 3}, {2.0 / 3, 2.0 / 3, -1.0 / 3}, {-1.0 / 3, 2.0 / 3, 2.0 / 3}};

#define AT_REST "[initial]\nrho = 1\np = 1\n[time]\nsteady = true\n"
#define SLIP(name) "[boundary " name "]\ntype = slip-wall\n"

/* `axis` is the direction before the tilt that every motion must have, or NULL. */
static void expect_motions(const char *text, int translations, int rotations, const double *axis) {
  Flow flow = flow_prepare(text, "space.order=1");
  rotate_mesh(flow.setup->mesh, TILT);
  StrakeError error;
  Regions regions;
  assert_ok(
      regions_find(&flow.setup->arena, flow.setup->mesh, &flow.setup->problem, &regions, &error));
  const Invariants *kept = regions.invariants;
  assert_int_equal(kept->count, 2 + translations + rotations);
  for (const Invariant *motion = kept->of + 2; motion < kept->of + kept->count; motion++) {
    rotations -= invariant_spins(motion);
    if (!axis) continue;
    const double *direction = invariant_spins(motion) ? motion->spin : motion->weight + MOMENTUM;
    double along = 0;
    for (int d = 0; d < DIM; d++) along += direction[d] * tuple_dot(TILT[d], axis);
    assert_near(fabs(along), tuple_norm(direction), 1e-6);
  }
  assert_int_equal(rotations, 0);
  flow_destroy(&flow);
}

TEST(a_shell_turns_three_ways) {
  expect_motions(
      "[mesh]\ngenerator = sphere\nradii = 1, 2\ncells = 1, 4\ngeometric_order = 4\n" AT_REST SLIP(
          "wall") SLIP("outer"),
      0, 3, NULL);
}

TEST(a_periodic_duct_slides_along_itself) {
  expect_motions("[mesh]\ngenerator = box\nz = 0, 1\ncells = 2, 2, 2\nperiodic = y\n" AT_REST SLIP(
                     "left") SLIP("right") SLIP("back") SLIP("front"),
                 1, 0, (double[]){0, 1, 0});
}

TEST(a_box_allows_nothing) {
  expect_motions("[mesh]\ngenerator = box\nz = 0, 1\ncells = 2, 2, 2\n" AT_REST SLIP("left")
                     SLIP("right") SLIP("back") SLIP("front") SLIP("top") SLIP("bottom"),
                 0, 0, NULL);
}

TEST(a_quarter_joined_by_a_turn_slides_along_its_axis) {
  expect_motions("[mesh]\ngenerator = box\nz = 0, 1\ncells = 2, 2, 2\nperiodic = x\n[boundary "
                 "bottom]\ntype = periodic\npartner = back\n" AT_REST SLIP("top") SLIP("front"),
                 1, 0, (double[]){1, 0, 0});
}

FLOW_MAIN(FLOW_TEST(a_shell_turns_three_ways), FLOW_TEST(a_periodic_duct_slides_along_itself),
          FLOW_TEST(a_box_allows_nothing),
          FLOW_TEST(a_quarter_joined_by_a_turn_slides_along_its_axis))

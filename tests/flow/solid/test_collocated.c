/* Hexahedra whose points are their nodes have kernels of their own. */
#include "flow/solid/curved_box.h"
#include "solver/parts.h"

static const char TEXT[] = CURVED_BOX STIRRED
    "[mesh]\nperiodic = x, y, z\ngeometric_order = 1\n[space]\nshock_capturing = false\n"
    "[time]\nend = 4e-4\nstep = 2e-4\n";

static const Lanes *rate_with(Arena *arena, Solver *solver, Capturing capturing) {
  Space *space = solver->space;
  Lanes *state = stepper_state(&solver->stepper);
  const Update update = {.base = state,
                         .drop_base = true,
                         .rate_weight = 1,
                         .out = arena_take(arena, space->state_size, sizeof(Lanes))};
  space->capturing = capturing;
  for (Region region = 0; region < (Region)REGIONS; region++)
    assert_true(operator_evaluate(&solver->spatial, region, 0, state, &update));
  return update.out;
}

/* Capturing turns them off, and here it holds no viscosity. */
static void expect_general_answer(int order, const char *mesh, const char *method) {
  Flow flow = solved(scrambled(flow_prepare(TEXT, "space.order=%d; space.quadrature=%d; %s; %s",
                                            order, 2 * order + 1, mesh, method)));
  const Space *space = flow.solver->space;
  assert_int_equal(space->reference[PRODUCT_SHAPE].line.points, order + 1);
  for (int v = 0; v < VARIABLES; v++) expect_at_most(&flow, "drift", flow_drift(&flow, v), 1e-12);

  Arena arena = {0};
  const Lanes *own = rate_with(&arena, flow.solver, CAPTURING_OFF);
  const Lanes *general = rate_with(&arena, flow.solver, CAPTURING_HELD);
  double difference = 0, size = 0;
  for (size_t i = 0; i < space->owned_size; i++) {
    for (int lane = 0; lane < LANES; lane++) {
      difference += fabs(own[i][lane] - general[i][lane]);
      size += fabs(general[i][lane]);
    }
  }
  expect_at_most(&flow, "difference", difference / size, 1e-12);
  arena_release(&arena);
  flow_destroy(&flow);
}

TEST(they_give_the_general_answer_at_each_order) {
  for (int order = 1; order <= 7; order++)
    expect_general_answer(order, "mesh.warp=0.04", METHOD[0]);
}

TEST(and_on_straight_cells_and_beside_other_shapes_and_lines) {
  expect_general_answer(3, "mesh.warp=0; gas.viscosity_law=sutherland", METHOD[0]);
  expect_general_answer(3, "mesh.shape=mixed", METHOD[0]);
  expect_general_answer(3, "mesh.warp=0.04", LINES);
}

FLOW_MAIN(FLOW_TEST(they_give_the_general_answer_at_each_order),
          FLOW_TEST(and_on_straight_cells_and_beside_other_shapes_and_lines))

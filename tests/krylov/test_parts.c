#include "dg/noise.h"
#include "flow/held_waves.h"
#include "krylov/chains.h"
#include "krylov/gmres.h"
#include "krylov/linearised.h"
#include "solver/parts.h"

#if STRAKE_DIM == 3
#include "mesh/solid/turned.h"
#endif

/* Where the mesh is one stack, its chain is the whole matrix. */
TEST(a_chain_inverts_the_matrix_of_a_lone_stack) {
  enum { CELLS = 5 };
  Flow flow = prepare_waves(2, 1, "mesh.cells=; mesh.x=0,1; mesh.y=0,0.02,0.05,0.1,0.2,0.4",
                            "split.implicit=all; space.implicit=dg-ip; time.end=0");
#if STRAKE_DIM == 3
  turn_cells_at_random(flow.setup->mesh, 5);
#endif
  flow_solve(&flow, 1);
  const Space *space = flow.solver->space;
  Arena *arena = &flow.solver->arena;
  StrakeError error;
  double shift[CELLS] = {3, 1, 4, 1, 5}, scale[VARIABLES];
  for (int v = 0; v < VARIABLES; v++) scale[v] = 1 + v;
  Linearised matrix;
  Chains *chains;
  assert_ok(linearised_create(arena, &flow.solver->spatial, (Equations){scale, shift, shift},
                              &matrix, &error));
  assert_ok(chains_create(arena, space, scale, &chains, &error));
  memcpy(matrix.state, stepper_state(&flow.solver->stepper), space->state_size * sizeof(Lanes));
  assert_ok(chains_factor(chains, matrix.state, shift, &error));
  Lanes *direction = flow.solver->stepper.stages[1], *product = flow.solver->stepper.stages[2];
  for (int i = 0; i < (int)space->implicit_size * LANES; i++)
    direction[i / LANES][i % LANES] = noise_at(0, i);
  linearised_apply(&matrix, direction, product);
  linearised_convert(&matrix, (Powers){.of_scale = -1}, product, product);
  chains_solve(chains, product);
  linearised_convert(&matrix, (Powers){.of_scale = 1}, product, product);
  for (size_t i = 0; i < space->implicit_size; i++) product[i] -= direction[i];
  expect_at_most(&flow, "miss, with factors in single precision",
                 linearised_largest(&matrix, product), 1e-3);
  flow_destroy(&flow);
}

enum { SIZE = 600 };

/* Diffusion and transport along each lane, which takes several cycles. */
static void apply_band(void *context __attribute__((unused)), const Lanes *vector, Lanes *direction,
                       Lanes *product) {
  for (int i = 0; i < SIZE; i++) {
    direction[i] = vector[i];
    product[i] = 2.01 * vector[i];
    if (i > 0) product[i] -= 1.02 * vector[i - 1];
    if (i + 1 < SIZE) product[i] -= 0.98 * vector[i + 1];
  }
}

TEST(gmres_reports_its_true_residual_across_restarts) {
  Arena arena = {0};
  StrakeError error;
  Gmres gmres = {.apply = apply_band, .size = SIZE, .threads = 2};
  Lanes given[SIZE], solution[SIZE], copy[SIZE], product[SIZE];
  assert_ok(gmres_reserve(&arena, &gmres, &error));
  for (int i = 0; i < SIZE * LANES; i++)
    solution[i / LANES][i % LANES] = given[i / LANES][i % LANES] = noise_at(1, i);
  const GmresResult result = gmres_solve(&gmres, 1e-8, 1000, solution);
  apply_band(NULL, solution, copy, product);
  double left = 0, first = 0;
  for (int i = 0; i < SIZE * LANES; i++) {
    left = hypot(left, product[i / LANES][i % LANES] - given[i / LANES][i % LANES]);
    first = hypot(first, given[i / LANES][i % LANES]);
  }
  assert_in_range(result.iterations, 2 * GMRES_RESTART, 999);
  assert_true(result.reduction <= 1e-8);
  assert_near(left / first, result.reduction, 1e-10);
  arena_release(&arena);
}

FLOW_MAIN(FLOW_TEST(a_chain_inverts_the_matrix_of_a_lone_stack),
          FLOW_TEST(gmres_reports_its_true_residual_across_restarts))

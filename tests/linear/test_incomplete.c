/* ILU(0) is defined by its product, which equals the matrix wherever that has a block. */
#include "linear/block_lu.h"
#include "linear/systems.h"

enum { BLOCK = 16 };

static Scaling no_scaling(Arena *arena, const BlockMatrix *matrix) {
  double *ones = take(arena, unknowns(matrix), sizeof *ones);
  for (size_t i = 0; i < unknowns(matrix); i++) ones[i] = 1;
  return (Scaling){ones, ones};
}

static BlockLu factorise(Arena *arena, const BlockMatrix *matrix, int threads) {
  StrakeError error;
  BlockLu lu;
  const Scaling scaling = no_scaling(arena, matrix);
  assert_ok(block_lu_create_incomplete(arena, matrix, threads, &lu, &error));
  assert_ok(block_lu_factor(&lu, matrix, &scaling, DOUBLE_PRECISION, &error));
  assert_int_equal(lu.layout.blocks, matrix->row_start[matrix->nodes]);
  return lu;
}

TEST(the_product_of_the_factors_matches_the_matrix_on_its_pattern) {
  Arena arena = {0};
  const BlockMatrix matrix = ring_matrix(&arena, (Ring){5, 3}, 4);
  BlockLu lu = factorise(&arena, &matrix, 1);
  const int size = (int)unknowns(&matrix);
  double *product = take(&arena, (size_t)size * size, sizeof *product);
  for (int j = 0; j < size; j++) {
    product[j * size + j] = 1;
    block_lu_solve(&lu, product + j * size);
  }
  assert_true(dense_invert(size, product, take(&arena, (size_t)size * size, sizeof(double)),
                           take(&arena, size, sizeof(int))));
  double dropped = 0;
  for (int i = 0; i < size; i++)
    for (int j = 0; j < size; j++) {
      const double *block = block_matrix_at(&matrix, i / 4, j / 4);
      if (block) assert_near(product[j * size + i], block[j % 4 * 4 + i % 4], 1e-11);
      if (!block) dropped = fmax(dropped, fabs(product[j * size + i]));
    }
  assert_true(dropped > 1e-3);
  block_lu_release(&lu);
  arena_release(&arena);
}

TEST(its_corrections_converge_on_any_number_of_threads) {
  Arena arena = {0};
  const Ring ring = {4, 32};
  const int cells = ring_cells(ring), nodes = ring_faces(ring);
  int *node_of = take(&arena, nodes, sizeof *node_of); /* cell by cell, as the solver has them */
  for (int f = 0; f < nodes; f++)
    node_of[f] = f < cells ? 2 * f : f < 2 * cells ? 2 * (f - cells) + 1 : f;
  const BlockMatrix matrix = ring_part(&arena, ring, BLOCK, 0, cells, nodes, node_of);
  const size_t size = unknowns(&matrix);
  double *wrong = take(&arena, size, sizeof *wrong), *change = take(&arena, size, sizeof *change);
  for (int threads = 1; threads <= 3; threads++) {
    BlockLu lu = factorise(&arena, &matrix, threads);
    assert_int_equal(lu.layout.level_start[1], threads);
    for (size_t i = 0; i < size; i++) wrong[i] = known_solution(i);
    for (int sweep = 0; sweep < 16; sweep++) {
      block_matrix_multiply(&matrix, wrong, change);
      block_lu_solve(&lu, change);
      for (size_t i = 0; i < size; i++) wrong[i] -= change[i];
    }
    for (size_t i = 0; i < size; i++) assert_near(wrong[i], 0, 1e-10);
    block_lu_release(&lu);
  }
  arena_release(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_product_of_the_factors_matches_the_matrix_on_its_pattern),
      cmocka_unit_test(its_corrections_converge_on_any_number_of_threads),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

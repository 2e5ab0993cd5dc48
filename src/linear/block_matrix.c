#include "linear/block_matrix.h"

#include "linear/kernels.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static int compare_ints(const void *left, const void *right) {
  const int a = *(const int *)left, b = *(const int *)right;
  return (a > b) - (a < b);
}

/* Row i, unsorted and with repeats, ends at start[i + 1]. */
static void list_links(const int (*links)[2], size_t link_count, BlockMatrix *matrix) {
  int *next = matrix->row_start + 1;
  for (size_t l = 0; l < link_count; l++)
    for (int end = 0; end < 2; end++) next[links[l][end]]++;
  for (int i = 0, filled = 0; i < matrix->nodes; i++) {
    const int length = next[i] + 1;
    matrix->column[filled] = i;
    next[i] = filled + 1;
    filled += length;
  }
  for (size_t l = 0; l < link_count; l++)
    for (int end = 0; end < 2; end++) matrix->column[next[links[l][end]]++] = links[l][1 - end];
}

static void sort_and_drop_repeats(BlockMatrix *matrix) {
  int *column = matrix->column;
  for (int i = 0, from = 0, kept = 0; i < matrix->nodes; i++) {
    const int to = matrix->row_start[i + 1];
    qsort(column + from, to - from, sizeof *column, compare_ints);
    for (int k = from; k < to; k++)
      if (k == from || column[k] != column[kept - 1]) column[kept++] = column[k];
    matrix->row_start[i + 1] = kept;
    from = to;
  }
}

StrakeStatus block_matrix_create(Arena *arena, int nodes, int block, const int (*links)[2],
                                 size_t link_count, BlockMatrix *matrix, StrakeError *error) {
  REQUIRE(link_count <= (size_t)(INT_MAX - nodes) / 2, error, STRAKE_FAILURE,
          "the implicit system has too many couplings (%zu); use more ranks or a smaller "
          "implicit region",
          link_count);
  *matrix = (BlockMatrix){.nodes = nodes, .block = block};
  ALLOCATE(arena, matrix->row_start, nodes + 1, error);
  ALLOCATE(arena, matrix->column, nodes + 2 * link_count, error);
  list_links(links, link_count, matrix);
  sort_and_drop_repeats(matrix);
  ALLOCATE(arena, matrix->values, block_matrix_entries(matrix), error);
  return STRAKE_OK;
}

double *block_matrix_at(const BlockMatrix *matrix, int row, int column) {
  for (int k = matrix->row_start[row]; k < matrix->row_start[row + 1]; k++)
    if (matrix->column[k] == column) return block_matrix_block(matrix, k);
  return NULL;
}

void block_matrix_clear(BlockMatrix *matrix) {
  memset(matrix->values, 0, block_matrix_entries(matrix) * sizeof(double));
}

void block_matrix_multiply(const BlockMatrix *matrix, const double *x, double *product) {
  const int n = matrix->block;
  for (int i = 0; i < matrix->nodes; i++) {
    const int first = matrix->row_start[i];
    const BlockRow row = {n,
                          n,
                          n,
                          matrix->row_start[i + 1] - first,
                          block_matrix_block(matrix, first),
                          matrix->column + first};
    kernel_apply(DOUBLE_PRECISION, &row, x, false, product + (size_t)i * n);
  }
}

#include "linear/block_lu.h"

#include "linear/subnormals.h"

static char *row_of(const BlockLu *lu, char *vector, int row) {
  return vector + (size_t)row * lu->block * precision_bytes(lu->precision);
}

static void apply_run(const BlockLu *lu, BlockRun run, const char *x, bool keep, char *y) {
  const int n = lu->block;
  const BlockRow row = {
      n, n, n, run.count, block_lu_block(lu, run.first), lu->layout.column + run.first};
  if (run.count) kernel_apply(lu->precision, &row, x, keep, y);
}

static void forward_level(const BlockLu *lu, int level, const double *vector) {
  const FactorLayout *layout = &lu->layout;
#pragma omp for schedule(guided)
  for (int i = level_first_row(layout, level); i < level_first_row(layout, level + 1); i++) {
    char *y = row_of(lu, lu->forward, i);
    kernel_narrow(lu->precision, lu->block, vector + (size_t)layout->node[i] * lu->block, y);
    apply_run(lu, layout->run[LOWER_OUTER][i], lu->forward, true, y);
  }
#pragma omp for schedule(dynamic)
  for (int s = layout->level_start[level]; s < layout->level_start[level + 1]; s++)
    for (int i = layout->segment_start[s]; i < layout->segment_start[s + 1]; i++)
      apply_run(lu, layout->run[LOWER_INNER][i], lu->forward, true, row_of(lu, lu->forward, i));
}

static void backward_level(const BlockLu *lu, int level, double *vector) {
  const FactorLayout *layout = &lu->layout;
#pragma omp for schedule(guided)
  for (int i = level_first_row(layout, level); i < level_first_row(layout, level + 1); i++) {
    const BlockRun run = layout->run[UPPER_OUTER][i];
    char *x = row_of(lu, lu->backward, i);
    apply_run(lu, (BlockRun){run.first, 1}, lu->forward, false, x);
    apply_run(lu, (BlockRun){run.first + 1, run.count - 1}, lu->backward, true, x);
  }
#pragma omp for schedule(dynamic)
  for (int s = layout->level_start[level + 1] - 1; s >= layout->level_start[level]; s--)
    for (int i = layout->segment_start[s + 1] - 1; i >= layout->segment_start[s]; i--) {
      char *x = row_of(lu, lu->backward, i);
      apply_run(lu, layout->run[UPPER_INNER][i], lu->backward, true, x);
      kernel_widen(lu->precision, lu->block, x, vector + (size_t)layout->node[i] * lu->block);
    }
}

void block_lu_solve(const BlockLu *lu, double *vector) {
#pragma omp parallel num_threads(lu->threads)
  {
    const unsigned before = subnormals_flush();
    for (int level = 0; level < lu->layout.levels; level++) forward_level(lu, level, vector);
    for (int level = lu->layout.levels - 1; level >= 0; level--) backward_level(lu, level, vector);
    subnormals_restore(before);
  }
}

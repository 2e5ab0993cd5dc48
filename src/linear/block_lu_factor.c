/* Elimination by rows: each row takes multiples of finished rows, and writes only to itself. */
#include "linear/block_lu.h"

#include "linear/subnormals.h"

#include <omp.h>
#include <string.h>

/* Neighbouring rows need much the same finished rows, so a group shares one trip to memory. */
enum { GROUP = 8 };

/* One thread's view of a factorisation. */
typedef struct {
  const BlockLu *lu;
  const BlockMatrix *matrix;
  const Scaling *scaling;
  char **block_at[GROUP]; /* [column] for each open row; NULL where it has no block */
  double *block, *spare;
  int *pivots;
} Worker;

StrakeStatus block_lu_create(Arena *arena, const BlockMatrix *matrix, int threads, BlockLu *lu,
                             StrakeError *error) {
  *lu = (BlockLu){.block = matrix->block};
  TRY(factor_layout_create(arena, matrix, &lu->layout, error));
  lu->threads = lu->layout.worth_threads && threads > 1 ? threads : 1;
  return STRAKE_OK;
}

StrakeStatus block_lu_create_incomplete(Arena *arena, const BlockMatrix *matrix, int threads,
                                        BlockLu *lu, StrakeError *error) {
  *lu = (BlockLu){.block = matrix->block};
  TRY(factor_layout_without_fill(arena, matrix, threads, &lu->layout, error));
  lu->threads = lu->layout.worth_threads && threads > 1 ? threads : 1;
  return STRAKE_OK;
}

void block_lu_release(BlockLu *lu) {
  arena_release(&lu->storage);
  lu->values = NULL;
}

static size_t block_entries(const BlockLu *lu) {
  return (size_t)lu->block * lu->block;
}

static size_t block_bytes(const BlockLu *lu) {
  return block_entries(lu) * precision_bytes(lu->precision);
}

static void set_row_open(const BlockLu *lu, int row, bool open, char **block_at) {
  for (RowPart part = 0; part < ROW_PARTS; part++) {
    const BlockRun run = lu->layout.run[part][row];
    for (size_t k = run.first; k < run.first + run.count; k++)
      block_at[lu->layout.column[k]] = open ? block_lu_block(lu, k) : NULL;
  }
}

static void load_row(const Worker *worker, int row, char *const *block_at) {
  const BlockLu *lu = worker->lu;
  const BlockMatrix *matrix = worker->matrix;
  for (RowPart part = 0; part < ROW_PARTS; part++) {
    const BlockRun run = lu->layout.run[part][row];
    memset(block_lu_block(lu, run.first), 0, run.count * block_bytes(lu));
  }
  const int node = lu->layout.node[row];
  for (int k = matrix->row_start[node]; k < matrix->row_start[node + 1]; k++) {
    scaling_copy_block(matrix, worker->scaling, node, k, worker->block);
    kernel_narrow(lu->precision, block_entries(lu), worker->block,
                  block_at[lu->layout.step[matrix->column[k]]]);
  }
}

/* Clears the open row's block in the column of the row `finished`. */
static void eliminate(const Worker *worker, int finished, char *const *block_at) {
  const BlockLu *lu = worker->lu;
  const int n = lu->block;
  const Product add = {n, n, n, 1, true}, negate = {n, n, n, -1, false};
  memcpy(worker->block, block_at[finished], block_bytes(lu));
  for (RowPart part = UPPER_OUTER; part <= UPPER_INNER; part++) {
    const BlockRun run = lu->layout.run[part][finished];
    for (size_t k = run.first; k < run.first + run.count; k++) {
      const int column = lu->layout.column[k];
      if (!block_at[column]) continue;
      kernel_multiply(lu->precision, column == finished ? &negate : &add, worker->block,
                      block_lu_block(lu, k), block_at[column]);
    }
  }
}

/* Takes the open rows [first, first + count) through their blocks of one part, as far as the
 * column `end`, lowest column first. */
static void eliminate_together(const Worker *worker, RowPart part, int first, int count, int end) {
  const FactorLayout *layout = &worker->lu->layout;
  BlockRun left[GROUP];
  memcpy(left, layout->run[part] + first, count * sizeof *left);
  for (;;) {
    int lowest = end;
    for (int g = 0; g < count; g++)
      if (left[g].count && layout->column[left[g].first] < lowest)
        lowest = layout->column[left[g].first];
    if (lowest == end) return;
    for (int g = 0; g < count; g++) {
      if (!left[g].count || layout->column[left[g].first] != lowest) continue;
      eliminate(worker, lowest, worker->block_at[g]);
      left[g] = (BlockRun){left[g].first + 1, left[g].count - 1};
    }
  }
}

static bool finish_row(const Worker *worker, int row) {
  const BlockLu *lu = worker->lu;
  const int n = lu->block;
  char *diagonal = block_lu_block(lu, lu->layout.run[UPPER_OUTER][row].first);
  kernel_widen(lu->precision, block_entries(lu), diagonal, worker->block);
  if (!dense_invert(n, worker->block, worker->spare, worker->pivots)) return false;
  kernel_narrow(lu->precision, block_entries(lu), worker->block, diagonal);
  for (RowPart part = UPPER_OUTER; part <= UPPER_INNER; part++) {
    const BlockRun run = lu->layout.run[part][row];
    for (int k = part == UPPER_OUTER; k < run.count; k++) {
      char *block = block_lu_block(lu, run.first + k);
      memcpy(worker->block, block, block_bytes(lu));
      kernel_multiply(lu->precision, &(Product){n, n, n, -1, false}, diagonal, worker->block,
                      block);
    }
  }
  return true;
}

static int open_group(const Worker *worker, int first, int end) {
  const int count = end - first < GROUP ? end - first : GROUP;
  for (int g = 0; g < count; g++) set_row_open(worker->lu, first + g, true, worker->block_at[g]);
  return count;
}

static void close_group(const Worker *worker, int first, int count) {
  for (int g = 0; g < count; g++) set_row_open(worker->lu, first + g, false, worker->block_at[g]);
}

static void start_group(const Worker *worker, int first, int end) {
  const int count = open_group(worker, first, end);
  for (int g = 0; g < count; g++) load_row(worker, first + g, worker->block_at[g]);
  eliminate_together(worker, LOWER_OUTER, first, count, first);
  close_group(worker, first, count);
}

static bool finish_group(const Worker *worker, int first, int end) {
  const FactorLayout *layout = &worker->lu->layout;
  const int count = open_group(worker, first, end);
  eliminate_together(worker, LOWER_INNER, first, count, first);
  bool regular = true;
  for (int g = 0; regular && g < count; g++) {
    const BlockRun run = layout->run[LOWER_INNER][first + g];
    for (size_t k = run.first; k < run.first + run.count; k++)
      if (layout->column[k] >= first) eliminate(worker, layout->column[k], worker->block_at[g]);
    regular = finish_row(worker, first + g);
  }
  close_group(worker, first, count);
  return regular;
}

/* Every thread of the team calls this, and goes through all barriers even after a failure. */
static bool factor_levels(const Worker *worker) {
  const FactorLayout *layout = &worker->lu->layout;
  bool regular = true;
  for (int level = 0; level < layout->levels; level++) {
    const int end = level_first_row(layout, level + 1);
#pragma omp for schedule(dynamic)
    for (int row = level_first_row(layout, level); row < end; row += GROUP)
      start_group(worker, row, end);
#pragma omp for schedule(dynamic)
    for (int s = layout->level_start[level]; s < layout->level_start[level + 1]; s++)
      for (int row = layout->segment_start[s]; regular && row < layout->segment_start[s + 1];
           row += GROUP)
        regular = finish_group(worker, row, layout->segment_start[s + 1]);
  }
  return regular;
}

static StrakeStatus take_storage(BlockLu *lu, Precision precision, StrakeError *error) {
  if (lu->values && lu->precision == precision) return STRAKE_OK;
  block_lu_release(lu);
  lu->precision = precision;
  const size_t vector_bytes = (size_t)lu->layout.rows * lu->block * precision_bytes(precision);
  ALLOCATE(&lu->storage, lu->forward, vector_bytes, error);
  ALLOCATE(&lu->storage, lu->backward, vector_bytes, error);
  lu->values = arena_take(&lu->storage, lu->layout.blocks, block_bytes(lu));
  REQUIRE(lu->values, error, STRAKE_FAILURE,
          "out of memory for %zu MB of factors; use a smaller implicit region or order, or "
          "[linear] solver = petsc",
          lu->layout.blocks * block_bytes(lu) / 1000000);
  return STRAKE_OK;
}

static StrakeStatus factor_with(Arena *scratch, Worker common, StrakeError *error) {
  const BlockLu *lu = common.lu;
  Worker *workers;
  ALLOCATE(scratch, workers, lu->threads, error);
  for (int t = 0; t < lu->threads; t++) {
    workers[t] = common;
    for (int g = 0; g < GROUP; g++)
      ALLOCATE(scratch, workers[t].block_at[g], lu->layout.rows, error);
    ALLOCATE(scratch, workers[t].block, block_entries(lu), error);
    ALLOCATE(scratch, workers[t].spare, block_entries(lu), error);
    ALLOCATE(scratch, workers[t].pivots, lu->block, error);
  }
  bool regular = true;
#pragma omp parallel num_threads(lu->threads) reduction(&& : regular)
  {
    const unsigned before = subnormals_flush();
    regular = factor_levels(&workers[omp_get_thread_num()]);
    subnormals_restore(before);
  }
  return regular ? STRAKE_OK : STRAKE_FLOW_FAILED;
}

StrakeStatus block_lu_factor(BlockLu *lu, const BlockMatrix *matrix, const Scaling *scaling,
                             Precision precision, StrakeError *error) {
  TRY(take_storage(lu, precision, error));
  Arena scratch = {0};
  const StrakeStatus status =
      factor_with(&scratch, (Worker){.lu = lu, .matrix = matrix, .scaling = scaling}, error);
  arena_release(&scratch);
  return status;
}

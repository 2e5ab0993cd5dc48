#include "dg/kernels/transform.h"

#include <math.h>

/* The entries are of order one, and those below this are zeros spoilt by round-off. */
static const double NEGLIGIBLE = 1e-13;

StrakeStatus sketch_begin(Arena *scratch, Sketch *sketch, StrakeError *error) {
  ALLOCATE(scratch, sketch->places, sketch->most_rows, error);
  ALLOCATE(scratch, sketch->weights, sketch->most_rows, error);
  ALLOCATE(scratch, sketch->entries, (size_t)sketch->most_rows * sketch->inputs, error);
  return STRAKE_OK;
}

double *sketch_row(Sketch *sketch, int place, double weight) {
  sketch->places[sketch->rows] = place;
  sketch->weights[sketch->rows] = weight;
  return sketch->entries + (size_t)sketch->rows++ * sketch->inputs;
}

/* A sketch, or its weighted transpose. */
typedef struct {
  const Sketch *sketch;
  bool back;
  int rows, columns;
} View;

static double entry_at(View view, int row, int column) {
  const int output = view.back ? column : row, input = view.back ? row : column;
  const double entry = view.sketch->entries[(size_t)output * view.sketch->inputs + input];
  return fabs(entry) < NEGLIGIBLE ? 0 : view.back ? view.sketch->weights[output] * entry : entry;
}

static bool uses_column(View view, int first, int rows, int column) {
  for (int row = first; row < first + rows; row++) {
    if (entry_at(view, row, column) != 0) return true;
  }
  return false;
}

/* Whether the row after a block has a column in common with it, or both have none at all. */
static bool next_row_fits(View view, int first, int rows) {
  bool empty = true;
  for (int column = 0; column < view.columns; column++) {
    const bool in_block = uses_column(view, first, rows, column);
    const bool in_row = uses_column(view, first + rows, 1, column);
    if (in_block && in_row) return true;
    empty = empty && !in_block && !in_row;
  }
  return empty;
}

/* A last block of one row would wait for each sum, so it gets another from the one before. */
static int block_height(View view, int first) {
  const int left = view.rows - first;
  const int most = left == BLOCK_ROWS + 1 ? (left + 1) / 2 : left < BLOCK_ROWS ? left : BLOCK_ROWS;
  int rows = 1;
  while (rows < most && next_row_fits(view, first, rows)) rows++;
  return rows;
}

static StrakeStatus pack(Arena *arena, View view, BlockedRows *matrix, StrakeError *error) {
  const Sketch *sketch = view.sketch;
  size_t columns = 0;
  *matrix = (BlockedRows){.input_step = view.back ? sketch->output_step : sketch->input_step,
                          .output_step = view.back ? sketch->input_step : sketch->output_step};
  ALLOCATE(arena, matrix->blocks, view.rows, error);
  for (int first = 0; first < view.rows;) {
    RowBlock *block = &matrix->blocks[matrix->block_count++];
    block->rows = block_height(view, first);
    for (int c = 0; c < view.columns; c++)
      block->columns += uses_column(view, first, block->rows, c);
    for (int r = 0; r < block->rows; r++, first++)
      block->place[r] = view.back ? first : sketch->places[first];
    columns += block->columns;
  }
  ALLOCATE(arena, matrix->columns, columns, error);
  BlockColumn *column = matrix->columns;
  for (int b = 0, first = 0; b < matrix->block_count; first += matrix->blocks[b++].rows) {
    const int rows = matrix->blocks[b].rows;
    for (int c = 0; c < view.columns; c++) {
      if (!uses_column(view, first, rows, c)) continue;
      for (int r = 0; r < rows; r++) column->factor[r] = entry_at(view, first + r, c);
      column++->place = (ptrdiff_t)sizeof(Lanes) * (view.back ? sketch->places[c] : c);
    }
  }
  return STRAKE_OK;
}

StrakeStatus sketch_finish(Arena *arena, const Sketch *sketch, Transform *transform,
                           StrakeError *error) {
  TRY(pack(arena, (View){sketch, false, sketch->rows, sketch->inputs}, &transform->forward, error));
  return pack(arena, (View){sketch, true, sketch->inputs, sketch->rows}, &transform->back, error);
}

#include "dg/kernels/transform.h"

INLINE void multiply_block(int rows, bool add, const BlockedRows *matrix, const RowBlock *block,
                           const BlockColumn *column, const Lanes *input, Lanes *output) {
  const ptrdiff_t input_step = matrix->input_step, output_step = matrix->output_step;
  Lanes sum[BLOCK_ROWS][VARIABLES];
  EACH(r, 0, rows) {
    EACH(v, 0, VARIABLES) sum[r][v] = add ? output[block->place[r] + v * output_step] : lanes_of(0);
  }
  for (const BlockColumn *end = column + block->columns; column < end; column++) {
    const Lanes *given = (const Lanes *)((const char *)input + column->place);
    EACH(v, 0, VARIABLES) {
      const Lanes source = lanes_held(given[v * input_step]);
      EACH(r, 0, rows) sum[r][v] += column->factor[r] * source;
    }
  }
  EACH(r, 0, rows) {
    Lanes *result = output + block->place[r];
    EACH(v, 0, VARIABLES) result[v * output_step] = sum[r][v];
  }
}

INLINE void multiply(bool add, BlockedRows matrix, const Lanes *input, Lanes *output) {
  const BlockColumn *column = matrix.columns;
  for (const RowBlock *block = matrix.blocks; block < matrix.blocks + matrix.block_count; block++) {
    const int rows = block->rows, columns = block->columns;
    EACH(count, 1, BLOCK_ROWS + 1) {
      if (rows == count) multiply_block(count, add, &matrix, block, column, input, output);
    }
    column += columns;
  }
}

void rows_set(const BlockedRows *matrix, const Lanes *input, Lanes *output) {
  multiply(false, *matrix, input, output);
}

void rows_add(const BlockedRows *matrix, const Lanes *input, Lanes *output) {
  multiply(true, *matrix, input, output);
}

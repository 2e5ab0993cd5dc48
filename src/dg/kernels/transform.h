/* A small matrix that acts on all variables at once, packed to fill the registers and to pass over
 * its zeros. Entry i of variable v lies at the entry's place plus v times a step. */
#ifndef STRAKE_DG_KERNELS_TRANSFORM_H
#define STRAKE_DG_KERNELS_TRANSFORM_H

#include "base/arena.h"
#include "physics/state.h"

#include <stddef.h>

/* Each row of a block needs a register for each variable and one for its factor. */
enum { BLOCK_ROWS = (VECTOR_REGISTERS - 1) / (VARIABLES + 1) };

typedef struct {
  int rows, columns;
  int place[BLOCK_ROWS];
} RowBlock;

typedef struct {
  ptrdiff_t place; /* in bytes */
  double factor[BLOCK_ROWS];
} BlockColumn;

typedef struct {
  int block_count;
  ptrdiff_t input_step, output_step;
  RowBlock *blocks;
  BlockColumn *columns; /* of one block after another */
} BlockedRows;

/* A matrix, and its transpose with a weight on each of the matrix's rows. */
typedef struct {
  BlockedRows forward, back;
} Transform;

void rows_set(const BlockedRows *matrix, const Lanes *input, Lanes *output);
void rows_add(const BlockedRows *matrix, const Lanes *input, Lanes *output);

/* A transform in the making. Its inputs have the places 0, 1, 2 and so on. Rows that have their
 * zeros in the same columns should follow each other. */
typedef struct {
  int inputs, input_step, most_rows, output_step;
  int rows;
  int *places;
  double *weights, *entries;
} Sketch;

/* For a sketch whose first four members are set. */
StrakeStatus sketch_begin(Arena *scratch, Sketch *sketch, StrakeError *error);

/* Returns a new row of zeros, to be filled. */
double *sketch_row(Sketch *sketch, int place, double weight);

StrakeStatus sketch_finish(Arena *arena, const Sketch *sketch, Transform *transform,
                           StrakeError *error);

#endif

/* A sparse matrix of square dense blocks with a symmetric pattern that includes the diagonal. */
#ifndef STRAKE_LINEAR_BLOCK_MATRIX_H
#define STRAKE_LINEAR_BLOCK_MATRIX_H

#include "base/arena.h"

typedef struct {
  int nodes;      /* block rows, and block columns; may be zero */
  int block;      /* rows of one block; at least 4 */
  int *row_start; /* [nodes + 1] */
  int *column;    /* ascending in each row */
  double *values; /* blocks in the order of `column`, each stored by columns */
} BlockMatrix;

/* Zero values. Each link couples two nodes both ways; links may repeat or join a node to itself. */
StrakeStatus block_matrix_create(Arena *arena, int nodes, int block, const int (*links)[2],
                                 size_t link_count, BlockMatrix *matrix, StrakeError *error);

/* The block whose column is `column[index]`. */
static inline double *block_matrix_block(const BlockMatrix *matrix, int index) {
  return matrix->values + (size_t)index * matrix->block * matrix->block;
}

/* The length of `values`. */
static inline size_t block_matrix_entries(const BlockMatrix *matrix) {
  return (size_t)matrix->row_start[matrix->nodes] * matrix->block * matrix->block;
}

/* NULL outside the pattern. */
double *block_matrix_at(const BlockMatrix *matrix, int row, int column);
void block_matrix_clear(BlockMatrix *matrix);
void block_matrix_multiply(const BlockMatrix *matrix, const double *x, double *product);

#endif

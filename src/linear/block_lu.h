/* Sparse LU that pivots only inside the diagonal blocks.
 *
 * With pivot blocks D, it keeps -L D^-1 below the diagonal, D^-1 on it and -D^-1 U above it, so
 * that a solve is nothing but sums of products, each block read once. */
#ifndef STRAKE_LINEAR_BLOCK_LU_H
#define STRAKE_LINEAR_BLOCK_LU_H

#include "linear/factor_layout.h"
#include "linear/kernels.h"
#include "linear/scaling.h"

typedef struct {
  FactorLayout layout;
  int block, threads;
  Arena storage; /* what depends on the precision */
  Precision precision;
  char *values;
  char *forward, *backward; /* the vector after each half of a solve, by steps */
} BlockLu;

StrakeStatus block_lu_create(Arena *arena, const BlockMatrix *matrix, int threads, BlockLu *lu,
                             StrakeError *error);

/* For an approximate solve: blocks outside the matrix's pattern are dropped. */
StrakeStatus block_lu_create_incomplete(Arena *arena, const BlockMatrix *matrix, int threads,
                                        BlockLu *lu, StrakeError *error);

/* Gives back the memory of the factors; the next factorisation takes it again. */
void block_lu_release(BlockLu *lu);

/* Of the scaled matrix. A singular pivot block gives STRAKE_FLOW_FAILED and no message. */
StrakeStatus block_lu_factor(BlockLu *lu, const BlockMatrix *matrix, const Scaling *scaling,
                             Precision precision, StrakeError *error);

/* With the scaled matrix, in place. `vector` should be of a size that suits floats. */
void block_lu_solve(const BlockLu *lu, double *vector);

static inline char *block_lu_block(const BlockLu *lu, size_t index) {
  return lu->values + index * lu->block * lu->block * precision_bytes(lu->precision);
}

#endif

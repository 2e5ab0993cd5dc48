/* The SIMD loops behind all of this folder. Matrices are stored by columns, need no
 * alignment or padding, and hold floats or doubles as `precision` says. Outputs overlap no input.
 * In single precision there are at least 4 rows. */
#ifndef STRAKE_LINEAR_KERNELS_H
#define STRAKE_LINEAR_KERNELS_H

#include "linear/dense.h"

static inline size_t precision_bytes(Precision precision) {
  return precision == SINGLE_PRECISION ? sizeof(float) : sizeof(double);
}

/* Copies from doubles to `precision`, and back. */
void kernel_narrow(Precision precision, size_t count, const double *from, void *to);
void kernel_widen(Precision precision, size_t count, const void *from, double *to);

/* c = scale * a * b, added to c when `keep` is set. */
typedef struct {
  int rows, inner, columns;
  double scale;
  bool keep;
} Product;
void kernel_multiply(Precision precision, const Product *product, const void *a, const void *b,
                     void *c);

/* c = a * b for one square `a` and many others, added to c when `keep` is set. */
typedef struct {
  const void *b;
  void *c;
  bool keep;
} BlockTerm;
void kernel_multiply_blocks(Precision precision, int size, const void *a, int count,
                            const BlockTerm *terms);

/* The root of the sum of squares. */
double kernel_norm(Precision precision, size_t count, const void *values);

/* Blocks that follow each other in memory. Block k multiplies the `columns` entries of a vector
 * that start at source[k] * columns, or without `source` at k * columns. */
typedef struct {
  int rows, columns, column_stride, count;
  const void *blocks;
  const int *source;
} BlockRow;

/* y = row * x, added to y when `keep` is set. Prefetches the memory that follows the row. */
void kernel_apply(Precision precision, const BlockRow *row, const void *x, bool keep, void *y);

/* The same, where only blocks 0, 2, ... are at `row->blocks`, and blocks 1, 3, ... at `odd`. */
void kernel_apply_two_streams(Precision precision, const BlockRow *row, const void *odd,
                              const void *x, bool keep, void *y);

#endif

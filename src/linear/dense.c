#include "linear/dense.h"

#include "linear/kernels.h"

enum { ALIGNMENT = 64, PIECE = 384 /* rows or columns that pass through the stack at once */ };

static int smaller(int a, int b) {
  return a < b ? a : b;
}

void dense_multiply(int rows, int inner, int columns, double scale, const double *a,
                    const double *b, double keep, double *c) {
  kernel_multiply(DOUBLE_PRECISION, &(Product){rows, inner, columns, scale, keep != 0}, a, b, c);
}

size_t dense_packed_bytes(int rows, int columns, Precision precision) {
  const size_t bytes = (size_t)rows * columns * precision_bytes(precision);
  return (bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

void dense_pack(int rows, int columns, const double *matrix, Precision precision, void *packed) {
  kernel_narrow(precision, (size_t)rows * columns, matrix, packed);
}

static void apply_single(const BlockRow *piece, double scale, const double *x, double *y) {
  _Alignas(ALIGNMENT) float rounded[PIECE], product[PIECE];
  kernel_narrow(SINGLE_PRECISION, piece->columns, x, rounded);
  kernel_apply(SINGLE_PRECISION, piece, rounded, false, product);
#pragma omp simd
  for (int i = 0; i < piece->rows; i++) y[i] += scale * product[i];
}

static void apply_double(const BlockRow *piece, double scale, const double *x, double *y) {
  _Alignas(ALIGNMENT) double product[PIECE];
  kernel_apply(DOUBLE_PRECISION, piece, x, false, product);
#pragma omp simd
  for (int i = 0; i < piece->rows; i++) y[i] += scale * product[i];
}

void dense_packed_apply(int rows, int columns, const void *packed, Precision precision,
                        double scale, const double *x, double *y) {
  const int source = 0;
  for (int j = 0; j < columns; j += PIECE)
    for (int i = 0; i < rows; i += PIECE) {
      const char *corner =
          (const char *)packed + ((size_t)j * rows + i) * precision_bytes(precision);
      const BlockRow piece = {
          smaller(rows - i, PIECE), smaller(columns - j, PIECE), rows, 1, corner, &source};
      if (precision == SINGLE_PRECISION)
        apply_single(&piece, scale, x + j, y + i);
      else
        apply_double(&piece, scale, x + j, y + i);
    }
}

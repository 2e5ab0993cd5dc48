/* A small dense matrix times all variables at once, blocked to fill the registers. */
#ifndef STRAKE_DG_KERNELS_DENSE_PRODUCT_H
#define STRAKE_DG_KERNELS_DENSE_PRODUCT_H

#include "dg/face_reference.h"

/* Entry i of variable v is at start[i * step + v * variable_step]. */
typedef struct {
  Lanes *start;
  ptrdiff_t step, variable_step;
} Operand;

/* As [input][output], with the inputs' rows `stride` apart. */
typedef struct {
  const double *start;
  int outputs, inputs, stride;
} DenseMatrix;

INLINE DenseMatrix whole_matrix(const double *start, int outputs, int inputs) {
  return (DenseMatrix){start, outputs, inputs, outputs};
}

INLINE Operand in_rows(const Lanes *first, int row_length) {
  return (Operand){(Lanes *)first, 1, row_length};
}

INLINE Operand in_points(const State *first) {
  return (Operand){(Lanes *)first->of, POINT_STRIDE, 1};
}

enum { BLOCK = VECTOR_REGISTERS == 32 ? 5 : 2 };

INLINE void multiply_block(int count, DenseMatrix matrix, Operand in, bool add, Operand out) {
  Lanes sum[BLOCK][VARIABLES];
  EACH(o, 0, count) {
    EACH(v, 0, VARIABLES) {
      sum[o][v] = add ? out.start[o * out.step + v * out.variable_step] : lanes_of(0);
    }
  }
  for (int i = 0; i < matrix.inputs; i++, matrix.start += matrix.stride, in.start += in.step) {
    Lanes source[VARIABLES];
    EACH(v, 0, VARIABLES) source[v] = in.start[v * in.variable_step];
    EACH(o, 0, count) {
      EACH(v, 0, VARIABLES) sum[o][v] += matrix.start[o] * source[v];
    }
  }
  EACH(o, 0, count) {
    EACH(v, 0, VARIABLES) out.start[o * out.step + v * out.variable_step] = sum[o][v];
  }
}

INLINE void multiply(DenseMatrix matrix, Operand in, bool add, Operand out) {
  int left = matrix.outputs;
  for (; left >= BLOCK; left -= BLOCK, matrix.start += BLOCK, out.start += BLOCK * out.step)
    multiply_block(BLOCK, matrix, in, add, out);
  EACH(count, 1, BLOCK) {
    if (left == count) multiply_block(count, matrix, in, add, out);
  }
}

#endif

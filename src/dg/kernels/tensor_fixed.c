#include "dg/kernels/tensor_kernels.h"

/* Nodes and points: each order at its default quadrature, and orders 1 to 6 collocated. */
#define FIXED_SIZES(X)                                                                             \
  X(2, 2)                                                                                          \
  X(2, 3)                                                                                          \
  X(3, 3) X(3, 4) X(4, 4) X(4, 5) X(5, 5) X(5, 7) X(6, 6) X(6, 8) X(7, 7) X(7, 10) X(8, 11) X(9, 13)

#define DEFINE(n, q) DEFINE_TENSOR_KERNELS(n##_##q, n, q)
FIXED_SIZES(DEFINE)

TensorKernels tensor_kernels(const Line *line) {
#define CHOOSE(n, q)                                                                               \
  if (line->nodes == (n) && line->points == (q)) return tensor_kernels_##n##_##q();
  FIXED_SIZES(CHOOSE)
  return tensor_kernels_any();
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses) */
#define LINE_LOOP(index, from, to) for (int index = (from); (index) < (to); (index)++)

/* The compiler cannot see that a line has at least two nodes. */
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

#include "dg/kernels/tensor_kernels.h"

DEFINE_TENSOR_KERNELS(sized_at_run_time, line->nodes, line->points)

TensorKernels tensor_kernels_any(void) {
  return tensor_kernels_sized_at_run_time();
}

#include "linear/kernels.h"

#include "base/inline.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A tile of sums, one column of `a` and one entry of `b` fill the registers. */
#if defined(__AVX512F__)
enum { VECTOR_BYTES = 64, TILE_COLUMNS = 8 };
#elif defined(__AVX__)
enum { VECTOR_BYTES = 32, TILE_COLUMNS = 4 };
#else
enum { VECTOR_BYTES = 16, TILE_COLUMNS = 4 };
#endif

enum {
  FLOAT_LANES = VECTOR_BYTES / 4,
  DOUBLE_LANES = VECTOR_BYTES / 8,
  NARROW_LANES = 4,
  TILE_VECTORS = 3,
  APPLY_VECTORS = 8,
  APPLY_TURNS = 4,
  CACHE_LINE = 64,
  PREFETCH_BYTES = 2048,
  PREFETCH_LEVEL = 3,
  USUAL_BLOCK = 16, /* a trace at order 3 */
};

#define UNROLLED(i, count) EACH(i, 0, count)

/* The rows of the next panel. It never leaves a last panel with less than two vectors. */
static inline int panel_height(int rows_left, int lanes, int most_vectors) {
  if (rows_left <= most_vectors * lanes) return rows_left;
  return lanes * (rows_left <= (most_vectors + 1) * lanes ? most_vectors - 1 : most_vectors);
}

#define REAL float
#define LANES FLOAT_LANES
#define NAMED(name) name##_wide_float
#include "linear/kernels_template.h"

#define REAL float
#define LANES NARROW_LANES
#define NAMED(name) name##_narrow_float
#include "linear/kernels_template.h"

#define REAL double
#define LANES DOUBLE_LANES
#define NAMED(name) name##_wide_double
#include "linear/kernels_template.h"

#define REAL double
#define LANES 1
#define NAMED(name) name##_one_double
#include "linear/kernels_template.h"

void kernel_multiply(Precision precision, const Product *product, const void *a, const void *b,
                     void *c) {
  const Product p = *product, usual = {USUAL_BLOCK, USUAL_BLOCK, USUAL_BLOCK, p.scale, p.keep};
  const bool is_usual = p.rows == USUAL_BLOCK && p.inner == USUAL_BLOCK && p.columns == USUAL_BLOCK;
  if (precision == SINGLE_PRECISION) {
    if (is_usual)
      multiply_wide_float(usual, a, b, c);
    else if (p.rows >= FLOAT_LANES)
      multiply_wide_float(p, a, b, c);
    else
      multiply_narrow_float(p, a, b, c);
  } else {
    if (is_usual)
      multiply_wide_double(usual, a, b, c);
    else if (p.rows >= DOUBLE_LANES)
      multiply_wide_double(p, a, b, c);
    else
      multiply_one_double(p, a, b, c);
  }
}

void kernel_apply(Precision precision, const BlockRow *row, const void *x, bool keep, void *y) {
  const BlockRow r = *row,
                 usual = {USUAL_BLOCK, USUAL_BLOCK, USUAL_BLOCK, r.count, r.blocks, r.source};
  const bool is_usual =
      r.rows == USUAL_BLOCK && r.columns == USUAL_BLOCK && r.column_stride == USUAL_BLOCK;
  if (precision == SINGLE_PRECISION) {
    if (is_usual)
      apply_wide_float(usual, x, keep, y);
    else if (r.rows >= FLOAT_LANES)
      apply_wide_float(r, x, keep, y);
    else
      apply_narrow_float(r, x, keep, y);
  } else {
    if (r.rows >= DOUBLE_LANES)
      apply_wide_double(r, x, keep, y);
    else
      apply_one_double(r, x, keep, y);
  }
}

void kernel_narrow(Precision precision, size_t count, const double *from, void *to) {
  if (precision == DOUBLE_PRECISION) {
    if (count) memcpy(to, from, count * sizeof(double));
    return;
  }
  /* A subnormal entry would slow every later product. */
#pragma omp simd
  for (size_t i = 0; i < count; i++) {
    const float entry = (float)from[i];
    ((float *)to)[i] = fabsf(entry) < FLT_MIN ? 0 : entry;
  }
}

void kernel_widen(Precision precision, size_t count, const void *from, double *to) {
  if (precision == DOUBLE_PRECISION) {
    if (count) memcpy(to, from, count * sizeof(double));
    return;
  }
#pragma omp simd
  for (size_t i = 0; i < count; i++) to[i] = ((const float *)from)[i];
}

/* Gauss-Jordan elimination by panels of columns, so that most of the work is matrix products. */
#include "linear/dense.h"

#include <math.h>

static void swap(double *a, double *b) {
  const double kept = *a;
  *a = *b;
  *b = kept;
}

static int largest_from(int first, int n, const double *column) {
  int best = first;
  double largest = fabs(column[first]);
  for (int i = first + 1; i < n; i++)
    if (fabs(column[i]) > largest) {
      largest = fabs(column[i]);
      best = i;
    }
  return best;
}

/* Eliminates with the pivots of columns [first, end), touching only those columns. */
static bool eliminate_panel(int n, double *matrix, int first, int end, int *pivots) {
  for (int k = first; k < end; k++) {
    double *pivot_column = matrix + (size_t)k * n;
    const int row = pivots[k] = largest_from(k, n, pivot_column);
    if (pivot_column[row] == 0 || !isfinite(pivot_column[row])) return false;
    const double inverse = 1 / pivot_column[row];
    for (int j = first; j < end; j++)
      swap(matrix + (size_t)j * n + k, matrix + (size_t)j * n + row);
#pragma omp simd
    for (int i = 0; i < n; i++) pivot_column[i] *= -inverse;
    for (int j = first; j < end; j++) {
      if (j == k) continue;
      double *column = matrix + (size_t)j * n;
      const double factor = column[k];
#pragma omp simd
      for (int i = 0; i < n; i++) column[i] += factor * pivot_column[i];
      column[k] = factor * inverse;
    }
    pivot_column[k] = inverse;
  }
  return true;
}

/* Repeats the elimination of the panel [first, end) on `count` other columns. */
static void follow_panel(int n, const double *matrix, int first, int end, const int *pivots,
                         double *columns, int count, double *work) {
  double *pivot_rows = work;
  for (int j = 0; j < count; j++) {
    double *column = columns + (size_t)j * n;
    for (int k = first; k < end; k++) {
      *pivot_rows++ = column[pivots[k]];
      column[pivots[k]] = column[k];
      column[k] = 0;
    }
  }
  dense_multiply(n, end - first, count, 1, matrix + (size_t)first * n, work, 1, columns);
}

static bool all_finite(size_t count, const double *values) {
  double zero = 0;
#pragma omp simd reduction(+ : zero) simdlen(16)
  for (size_t i = 0; i < count; i++) zero += 0 * values[i];
  return zero == 0;
}

/* Eliminates columns [first, end) among themselves: narrow panels directly, wide ones by halves. */
static bool eliminate(int n, double *matrix, int first, int end, double *work, int *pivots) {
  enum { NARROW = 4 };
  if (end - first <= NARROW) return eliminate_panel(n, matrix, first, end, pivots);
  const int middle = first + (end - first + NARROW) / (2 * NARROW) * NARROW;
  if (!eliminate(n, matrix, first, middle, work, pivots)) return false;
  follow_panel(n, matrix, first, middle, pivots, matrix + (size_t)middle * n, end - middle, work);
  if (!eliminate(n, matrix, middle, end, work, pivots)) return false;
  follow_panel(n, matrix, middle, end, pivots, matrix + (size_t)first * n, middle - first, work);
  return true;
}

bool dense_invert(int n, double *matrix, double *work, int *pivots) {
  if (!eliminate(n, matrix, 0, n, work, pivots)) return false;
  for (int k = n - 1; k >= 0; k--) {
    if (pivots[k] == k) continue;
    double *left = matrix + (size_t)k * n, *right = matrix + (size_t)pivots[k] * n;
#pragma omp simd
    for (int i = 0; i < n; i++) swap(left + i, right + i);
  }
  return all_finite((size_t)n * n, matrix);
}

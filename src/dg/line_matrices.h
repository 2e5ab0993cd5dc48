/* Polynomials of one variable on Gauss nodes, from which the kernels of product shapes are made. */
#ifndef STRAKE_DG_LINE_MATRICES_H
#define STRAKE_DG_LINE_MATRICES_H

#include "base/simd.h"
#include "element/quadrature.h"

enum { MAX_NODES = MAX_ORDER + 1, MAX_HALF = (MAX_LINE_POINTS + 1) / 2 };

/* Only AVX-512 can spread a number over the lanes as it multiplies. */
#if defined(__AVX512F__)
typedef double LineFactor;
#else
typedef Lanes LineFactor;
#endif

/* A matrix with point symmetry, split by its action on even and odd vectors, at half the cost. The
 * spare entries keep those in use out of the same sets of the cache. */
typedef struct {
  struct {
    LineFactor on_even, on_odd;
  } at[MAX_HALF * MAX_HALF + 6];
} FoldedMatrix;

static inline int folded_place(int inputs, int output, int input) {
  return output * ((inputs + 1) / 2) + input;
}

typedef struct {
  int nodes, points;
  FoldedMatrix value, slope;           /* nodes to points */
  FoldedMatrix test_value, test_slope; /* points to nodes */
  FoldedMatrix slope_back;             /* test_slope without the weights */
  FoldedMatrix end_value, end_slope;   /* nodes to -1 and 1 */
  FoldedMatrix lift_value, lift_slope; /* -1 and 1 to nodes */
  double point[MAX_LINE_POINTS], weight[MAX_LINE_POINTS];
} Line;

void line_make(int order, int degree, Line *line);

#endif

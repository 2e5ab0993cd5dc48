/* Polynomials of one variable on Gauss nodes, from which the kernels of product shapes are made. */
#ifndef STRAKE_DG_LINE_MATRICES_H
#define STRAKE_DG_LINE_MATRICES_H

#include "element/quadrature.h"

enum { MAX_NODES = MAX_ORDER + 1, MAX_HALF = (MAX_LINE_POINTS + 1) / 2 };

/* A matrix with point symmetry, split by its action on even and odd vectors, at half the cost. */
typedef struct {
  double on_even[MAX_HALF][MAX_HALF], on_odd[MAX_HALF][MAX_HALF];
} FoldedMatrix;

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

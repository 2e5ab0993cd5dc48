#ifndef STRAKE_ELEMENT_QUADRATURE_H
#define STRAKE_ELEMENT_QUADRATURE_H

#include "element/shape.h"

enum {
  MAX_QUADRATURE_DEGREE = 31,
  MAX_LINE_POINTS = MAX_QUADRATURE_DEGREE / 2 + 1,
  MAX_POINTS = MAX_LINE_POINTS * MAX_LINE_POINTS,
};

/* Points inside the reference shape, with positive weights that sum to its area. */
typedef struct {
  int count;
  double point[MAX_POINTS][DIM];
  double weight[MAX_POINTS];
} Quadrature;

static inline int line_points_for_degree(int degree) {
  return degree / 2 + 1;
}

/* Gauss-Legendre on [-1, 1], ascending and exactly symmetric. */
void quadrature_gauss(int count, double *points, double *weights);

/* Exact to `degree`. On quadrilaterals, the Gauss product with the first coordinate fastest.
 * On triangles, fully symmetric up to degree 18, and a collapsed product above. */
void quadrature_for_shape(Shape shape, int degree, Quadrature *rule);

#endif

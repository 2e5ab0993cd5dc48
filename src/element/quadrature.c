#include "element/quadrature.h"

#include "element/jacobi.h"

void quadrature_gauss(int count, double *points, double *weights) {
  jacobi_gauss(0, count, points, weights);
  for (int i = 0; i < count / 2; i++) {
    points[count - 1 - i] = -points[i];
    weights[count - 1 - i] = weights[i];
  }
  if (count % 2) points[count / 2] = 0;
}

/* Sets the point with this index in a product of Gauss rules, and returns its weight. */
static double product_point(int dimensions, int count, const double *x, const double *weights,
                            int index, double *point) {
  double weight = 1;
  for (int d = 0; d < dimensions; d++, index /= count) {
    point[d] = x[index % count];
    weight *= weights[index % count];
  }
  return weight;
}

void quadrature_product(int count, Quadrature *rule) {
  double x[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
  quadrature_gauss(count, x, weights);
  rule->count = IN_CELL(count);
  for (int p = 0; p < rule->count; p++)
    rule->weight[p] = product_point(DIM, count, x, weights, p, rule->point[p]);
}

void quadrature_for_side(int count, SideQuadrature *rule) {
  double x[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
  quadrature_gauss(count, x, weights);
  rule->count = ON_SIDE(count);
  for (int p = 0; p < rule->count; p++)
    rule->weight[p] = product_point(SIDE_DIM, count, x, weights, p, rule->point[p]);
}

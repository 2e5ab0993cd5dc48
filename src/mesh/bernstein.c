#include "mesh/bernstein.h"

/* By way of Newton's form. */
static void convert_line(double *terms, int stride, int degree) {
  double newton[MAX_BERNSTEIN_TERMS] = {0}, sum[MAX_BERNSTEIN_TERMS + 1] = {0};
  for (int i = 0; i <= degree; i++) newton[i] = terms[i * stride];
  for (int level = 1; level <= degree; level++)
    for (int i = degree; i >= level; i--) newton[i] = (newton[i] - newton[i - 1]) * degree / level;
  sum[0] = newton[degree];
  for (int n = 1; n <= degree; n++) {
    const double root = (double)(degree - n) / degree;
    for (int i = n; i >= 0; i--) {
      const double raised = i > 0 ? i * (1 - root) * sum[i - 1] : 0;
      sum[i] = (raised - (n - i) * root * sum[i]) / n + newton[degree - n];
    }
  }
  for (int i = 0; i <= degree; i++) terms[i * stride] = sum[i];
}

void bernstein_from_values(double *terms, int spacing, int degree) {
  for (int axis = 0; axis < DIM && degree > 1; axis++)
    for (int l = 0; l < ON_SIDE(degree + 1); l++) {
      const GridLine line = grid_line(degree + 1, axis, l);
      convert_line(terms + spacing * line.first, spacing * line.stride, degree);
    }
}

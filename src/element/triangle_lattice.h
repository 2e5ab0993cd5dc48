/* The lattice of the triangle (-1, -1), (1, -1), (-1, 1), and its Lagrange basis. */
#ifndef STRAKE_ELEMENT_TRIANGLE_LATTICE_H
#define STRAKE_ELEMENT_TRIANGLE_LATTICE_H

#include "element/shape.h"

/* Silvester's polynomials: number m is 1 where the barycentric coordinate is m / order, and 0 on
 * the lattice lines below. */
static inline void silvester(int order, double barycentric, double *values, double *derivatives) {
  static const double SHARE[] = {0,       1,       1.0 / 2, 1.0 / 3, 1.0 / 4,
                                 1.0 / 5, 1.0 / 6, 1.0 / 7, 1.0 / 8};
  _Static_assert(sizeof SHARE / sizeof *SHARE == MAX_ORDER + 1, "one for each order");
  values[0] = 1;
  derivatives[0] = 0;
  for (int m = 1; m <= order; m++) {
    const double factor = order * barycentric - (m - 1), share = SHARE[m];
    values[m] = values[m - 1] * factor * share;
    derivatives[m] = (derivatives[m - 1] * factor + values[m - 1] * order) * share;
  }
}

/* Either output may be NULL. */
static inline void triangle_lattice_evaluate(int order, const double reference[2], double *values,
                                             double (*gradients)[2]) {
  const double r = reference[0], s = reference[1];
  const double barycentric[3] = {(1 + r) / 2, (1 + s) / 2, -(r + s) / 2};
  double f[3][MAX_ORDER + 1], slope[3][MAX_ORDER + 1];
  for (int b = 0; b < 3; b++) silvester(order, barycentric[b], f[b], slope[b]);
  for (int j = 0, node = 0; j <= order; j++)
    for (int i = 0; i + j <= order; i++, node++) {
      const int k = order - i - j;
      if (values) values[node] = f[0][i] * f[1][j] * f[2][k];
      if (!gradients) continue;
      gradients[node][0] = f[1][j] * (slope[0][i] * f[2][k] - f[0][i] * slope[2][k]) / 2;
      gradients[node][1] = f[0][i] * (slope[1][j] * f[2][k] - f[1][j] * slope[2][k]) / 2;
    }
}

#endif

#include "element/basis.h"

#include "element/jacobi.h"

#include <math.h>

typedef struct {
  double value, by_r, by_s;
} Sloped;

/* w^i P_i(x / w), where w is the triangle's half width at height s and x the distance from its
 * middle. Legendre's recurrence, multiplied through by w^i, has no pole at the top vertex. */
static void scaled_legendre(int order, const double reference[DIM], Sloped *p) {
  const double w = (1 - reference[1]) / 2, x = reference[0] + (1 + reference[1]) / 2;
  p[0] = (Sloped){1, 0, 0};
  p[1] = (Sloped){x, 1, 0.5};
  for (int n = 2; n <= order; n++) {
    const double a = (2 * n - 1.0) / n, b = (n - 1.0) / n;
    const Sloped last = p[n - 1], older = p[n - 2];
    p[n].value = a * x * last.value - b * w * w * older.value;
    p[n].by_r = a * (x * last.by_r + last.value) - b * w * w * older.by_r;
    p[n].by_s = a * (x * last.by_s + last.value / 2) - b * w * (w * older.by_s - older.value);
  }
}

static void dubiner_evaluate(int order, const double reference[DIM], double *values,
                             double (*gradients)[DIM]) {
  Sloped across[MAX_ORDER + 1];
  scaled_legendre(order, reference, across);
  for (int i = 0; i <= order; i++) {
    double up[MAX_ORDER + 1], up_slope[MAX_ORDER + 1];
    jacobi_evaluate(2 * i + 1, order - i, reference[1], up, up_slope);
    for (int j = 0; i + j <= order; j++) {
      const int mode = shape_modes(TRIANGLE, i + j - 1) + j;
      const double norm = sqrt((i + 0.5) * (i + j + 1));
      if (values) values[mode] = norm * across[i].value * up[j];
      if (!gradients) continue;
      gradients[mode][0] = norm * across[i].by_r * up[j];
      gradients[mode][1] = norm * (across[i].by_s * up[j] + across[i].value * up_slope[j]);
    }
  }
}

void basis_evaluate(const Basis *basis, const double reference[DIM], double *values,
                    double (*gradients)[DIM]) {
  if (basis->shape == TRIANGLE)
    dubiner_evaluate(basis->order, reference, values, gradients);
  else
    lagrange_product_evaluate(basis->order + 1, basis->node, reference, values, gradients);
}

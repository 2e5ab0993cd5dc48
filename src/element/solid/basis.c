#include "element/basis.h"

#include "element/jacobi.h"
#include "element/triangle.h"

#include <math.h>

/* A function's value, and then its gradient. */
typedef struct {
  double of[1 + DIM];
} Sloped;

static Sloped times(Sloped a, Sloped b) {
  Sloped product = {{a.of[0] * b.of[0]}};
  for (int d = 1; d <= DIM; d++) product.of[d] = a.of[0] * b.of[d] + a.of[d] * b.of[0];
  return product;
}

static Sloped combined(double first, Sloped a, double second, Sloped b) {
  for (int d = 0; d <= DIM; d++) a.of[d] = first * a.of[d] + second * b.of[d];
  return a;
}

/* w^n P_n(x / w) for the weight of jacobi.h. Its recurrence, multiplied through by w^n, has no pole
 * where w is zero. */
static void scaled_jacobi(int alpha, int degree, Sloped x, Sloped w, Sloped *p) {
  p[0] = (Sloped){{1}};
  if (degree > 0) p[1] = combined((alpha + 2) / 2.0, x, alpha / 2.0, w);
  for (int n = 2; n <= degree; n++) {
    const double m = 2 * n + alpha, divisor = 2 * n * (n + alpha) * (m - 2);
    const Sloped last = combined((m - 1) * m * (m - 2), x, (m - 1) * alpha * alpha, w);
    p[n] = combined(1 / divisor, times(last, p[n - 1]),
                    -2 * (n + alpha - 1) * (n - 1) * m / divisor, times(times(w, w), p[n - 2]));
  }
}

static void store(double norm, Sloped function, int mode, double *values,
                  double (*gradients)[DIM]) {
  if (values) values[mode] = norm * function.of[0];
  for (int d = 0; gradients && d < DIM; d++) gradients[mode][d] = norm * function.of[1 + d];
}

static void tetrahedron_evaluate(int order, const double reference[DIM], double *values,
                                 double (*gradients)[DIM]) {
  const double r = reference[0], s = reference[1], t = reference[2];
  Sloped first[MAX_ORDER + 1], second[MAX_ORDER + 1], third[MAX_ORDER + 1];
  scaled_jacobi(0, order, (Sloped){{r + 1 + (s + t) / 2, 1, 0.5, 0.5}},
                (Sloped){{-(s + t) / 2, 0, -0.5, -0.5}}, first);
  for (int i = 0; i <= order; i++) {
    scaled_jacobi(2 * i + 1, order - i, (Sloped){{s + (1 + t) / 2, 0, 1, 0.5}},
                  (Sloped){{(1 - t) / 2, 0, 0, -0.5}}, second);
    for (int j = 0; i + j <= order; j++) {
      scaled_jacobi(2 * (i + j + 1), order - i - j, (Sloped){{t, 0, 0, 1}}, (Sloped){{1}}, third);
      for (int l = 0; i + j + l <= order; l++) {
        const int mode = shape_modes(TETRAHEDRON, i + j + l - 1) + triangle_modes(i + j - 1) + j;
        const double norm = sqrt((i + 0.5) * (i + j + 1) * (i + j + l + 1.5));
        store(norm, times(times(first[i], second[j]), third[l]), mode, values, gradients);
      }
    }
  }
}

/* P_i(a) P_j(b) w^m P_l(t), where a and b run over the square of width 2w at height t, and m is the
 * larger of i and j. At the apex the gradient is the limit along the axis. */
static void pyramid_evaluate(int order, const double reference[DIM], double *values,
                             double (*gradients)[DIM]) {
  const double t = reference[2], w = (1 - t) / 2;
  double at[2], p[2][MAX_ORDER + 1], slope[2][MAX_ORDER + 1];
  for (int c = 0; c < 2; c++) {
    at[c] = w > 1e-12 ? (reference[c] + 1) / w - 1 : 0;
    jacobi_evaluate(0, order, at[c], p[c], slope[c]);
  }
  double power = 1, lower_power = 0;
  for (int m = 0; m <= order; m++, lower_power = power, power *= w) {
    Sloped up[MAX_ORDER + 1];
    scaled_jacobi(2 * m + 2, order - m, (Sloped){{t, 0, 0, 1}}, (Sloped){{1}}, up);
    for (int n = 0; n <= 2 * m; n++) {
      const int i = n <= m ? n : m, j = n <= m ? m : n - m - 1;
      const double both = p[0][i] * p[1][j], by_a = slope[0][i] * p[1][j],
                   by_b = p[0][i] * slope[1][j];
      const double by_t = ((at[0] + 1) * by_a + (at[1] + 1) * by_b - m * both) / 2;
      const Sloped section = {
          {both * power, by_a * lower_power, by_b * lower_power, by_t * lower_power}};
      for (int l = 0; m + l <= order; l++) {
        const double norm = sqrt((i + 0.5) * (j + 0.5) * (m + l + 1.5));
        store(norm, times(section, up[l]), shape_modes(PYRAMID, m + l - 1) + m * m + n, values,
              gradients);
      }
    }
  }
}

static void prism_evaluate(const Basis *basis, const double reference[DIM], double *values,
                           double (*gradients)[DIM]) {
  const int count = triangle_modes(basis->order);
  double section[MAX_TRIANGLE_MODES], slopes[MAX_TRIANGLE_MODES][2], up[MAX_ORDER + 1],
      rise[MAX_ORDER + 1];
  triangle_basis(basis->order, reference, section, slopes);
  lagrange_evaluate(basis->order + 1, basis->node, reference[2], up, rise);
  for (int l = 0; l <= basis->order; l++) {
    for (int m = 0; m < count; m++) {
      const Sloped function = {
          {section[m] * up[l], slopes[m][0] * up[l], slopes[m][1] * up[l], section[m] * rise[l]}};
      store(1, function, l * count + m, values, gradients);
    }
  }
}

void basis_evaluate(const Basis *basis, const double reference[DIM], double *values,
                    double (*gradients)[DIM]) {
  switch (basis->shape) {
  case HEXAHEDRON:
    lagrange_product_evaluate(basis->order + 1, basis->node, reference, values, gradients);
    break;
  case PRISM:
    prism_evaluate(basis, reference, values, gradients);
    break;
  case PYRAMID:
    pyramid_evaluate(basis->order, reference, values, gradients);
    break;
  case TETRAHEDRON:
    tetrahedron_evaluate(basis->order, reference, values, gradients);
    break;
  }
}

#include "element/jacobi.h"

#include "element/quadrature.h"

#include <math.h>

/* The three-term recurrence, Abramowitz and Stegun 22.7.1. */
void jacobi_evaluate(int alpha, int degree, double x, double *values, double *derivatives) {
  values[0] = 1;
  derivatives[0] = 0;
  if (degree < 1) return;
  values[1] = (alpha + (alpha + 2) * x) / 2;
  derivatives[1] = (alpha + 2) / 2.0;
  for (int n = 2; n <= degree; n++) {
    const double m = 2 * n + alpha, divisor = 2 * n * (n + alpha) * (m - 2);
    const double slope = (m - 1) * m * (m - 2), last = slope * x + (m - 1) * alpha * alpha;
    const double older = 2 * (n + alpha - 1) * (n - 1) * m;
    values[n] = (last * values[n - 1] - older * values[n - 2]) / divisor;
    derivatives[n] =
        (last * derivatives[n - 1] + slope * values[n - 1] - older * derivatives[n - 2]) / divisor;
  }
}

void jacobi_gauss(int alpha, int count, double *points, double *weights) {
  double value[MAX_LINE_POINTS + 1], slope[MAX_LINE_POINTS + 1];
  for (int i = 0; i < count; i++) {
    /* Newton's method from the root's asymptotic position. */
    double x = -cos(M_PI * (4 * i + 3) / (4 * count + 2 * alpha + 2)), change = 1;
    for (int iteration = 0; iteration < 20 && fabs(change) > 1e-15; iteration++) {
      jacobi_evaluate(alpha, count, x, value, slope);
      change = value[count] / slope[count];
      x -= change;
    }
    jacobi_evaluate(alpha, count, x, value, slope);
    points[i] = x;
    weights[i] = ldexp(2, alpha) / ((1 - x) * (1 + x) * slope[count] * slope[count]);
  }
}

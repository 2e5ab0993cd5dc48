#include "split/ritz.h"

#include <math.h>

typedef double complex Matrix[MAX_RITZ][MAX_RITZ];

/* Wilkinson's: the eigenvalue of the last 2 x 2 block that is nearer its last entry. */
static double complex choose_shift(Matrix h, int last) {
  const double complex half = 0.5 * (h[last - 1][last - 1] - h[last][last]);
  const double complex root = csqrt(half * half + h[last][last - 1] * h[last - 1][last]);
  return h[last][last] + (cabs(half + root) < cabs(half - root) ? half + root : half - root);
}

/* h - shift = QR by Givens rotations, then h = RQ + shift. */
static void qr_step(Matrix h, int size, double complex shift) {
  double complex cosine[MAX_RITZ];
  double complex sine[MAX_RITZ];
  for (int i = 0; i < size; i++) h[i][i] -= shift;
  for (int i = 0; i + 1 < size; i++) {
    const double length = hypot(cabs(h[i][i]), cabs(h[i + 1][i]));
    cosine[i] = length > 0 ? h[i][i] / length : 1;
    sine[i] = length > 0 ? h[i + 1][i] / length : 0;
    for (int j = i; j < size; j++) {
      const double complex upper = h[i][j];
      h[i][j] = conj(cosine[i]) * upper + conj(sine[i]) * h[i + 1][j];
      h[i + 1][j] = cosine[i] * h[i + 1][j] - sine[i] * upper;
    }
  }
  for (int j = 0; j + 1 < size; j++) {
    for (int i = 0; i <= j + 1; i++) {
      const double complex left = h[i][j];
      h[i][j] = left * cosine[j] + h[i][j + 1] * sine[j];
      h[i][j + 1] = h[i][j + 1] * conj(cosine[j]) - left * conj(sine[j]);
    }
  }
  for (int i = 0; i < size; i++) h[i][i] += shift;
}

void hessenberg_eigenvalues(int size, double matrix[MAX_RITZ + 1][MAX_RITZ],
                            double complex *eigenvalues) {
  Matrix h;
  double largest = 0;
  for (int i = 0; i < size; i++) {
    for (int j = 0; j < size; j++) {
      h[i][j] = matrix[i][j];
      largest = fmax(largest, fabs(matrix[i][j]));
    }
  }
  for (int last = size - 1; last >= 0; last--) {
    for (int tries = 1; last > 0 && tries < 200 && cabs(h[last][last - 1]) > 1e-13 * largest;
         tries++) {
      /* Now and then an odd shift breaks a cycle. */
      const double complex nudge = tries % 10 ? 0 : (0.7 + 0.3 * I) * cabs(h[last][last - 1]);
      qr_step(h, last + 1, choose_shift(h, last) + nudge);
    }
    eigenvalues[last] = h[last][last];
  }
}

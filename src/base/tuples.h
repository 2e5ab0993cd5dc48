/* Arithmetic on plain arrays of DIM numbers, and on square matrices of them. */
#ifndef STRAKE_BASE_TUPLES_H
#define STRAKE_BASE_TUPLES_H

#include "base/dimension.h"

#include <math.h>
#include <stdio.h>

static inline double tuple_dot(const double a[DIM], const double b[DIM]) {
  double sum = 0;
  for (int d = 0; d < DIM; d++) sum += a[d] * b[d];
  return sum;
}

static inline double tuple_norm(const double a[DIM]) {
  return sqrt(tuple_dot(a, a));
}

/* In 2D the product lies along z. */
static inline void tuple_cross(const double a[DIM], const double b[DIM], double product[3]) {
  double p[3] = {0}, q[3] = {0};
  for (int d = 0; d < DIM; d++) p[d] = a[d], q[d] = b[d];
  for (int d = 0; d < 3; d++) {
    product[d] = p[(d + 1) % 3] * q[(d + 2) % 3] - p[(d + 2) % 3] * q[(d + 1) % 3];
  }
}

/* Row j becomes the determinant times row j of the inverse. Of a Jacobian, that is the gradient of
 * reference coordinate j. Returns the determinant. */
static inline double matrix_cofactors(double matrix[DIM][DIM], double cofactor[DIM][DIM]) {
  for (int i = 0; i < DIM; i++) {
    const double *next = matrix[(i + 1) % DIM];
    for (int j = 0; j < DIM; j++) {
#if STRAKE_DIM == 2
      cofactor[j][i] = (i == j ? 1 : -1) * next[1 - j];
#else
      const double *last = matrix[(i + 2) % DIM];
      cofactor[j][i] =
          next[(j + 1) % DIM] * last[(j + 2) % DIM] - last[(j + 1) % DIM] * next[(j + 2) % DIM];
#endif
    }
  }
  double determinant = 0;
  for (int i = 0; i < DIM; i++) determinant += matrix[i][0] * cofactor[0][i];
  return determinant;
}

static inline double matrix_determinant(double matrix[DIM][DIM]) {
  double cofactor[DIM][DIM];
  return matrix_cofactors(matrix, cofactor);
}

typedef struct {
  char text[80];
} PositionText;

/* "(x, y)" or "(x, y, z)", for messages. */
static inline PositionText position_text(const double at[DIM]) {
  PositionText words;
  if (DIM == 2) {
    snprintf(words.text, sizeof words.text, "(%.6g, %.6g)", at[0], at[1]);
  } else {
    snprintf(words.text, sizeof words.text, "(%.6g, %.6g, %.6g)", at[0], at[1], at[DIM - 1]);
  }
  return words;
}

#endif

#include "output/walls/solid/face_fit.h"

#include "element/basis.h"

#include <stddef.h>

bool face_fit_make(FaceShape shape, int count, FaceFit *fit) {
  SideQuadrature rule;
  int exact = -1; /* the highest degree that has this rule */
  for (int degree = 1; degree <= MAX_QUADRATURE_DEGREE; degree++) {
    quadrature_for_face(shape, degree, &rule);
    if (rule.count > count) break;
    if (rule.count == count) exact = degree;
  }
  if (exact < 0) return false;
  quadrature_for_face(shape, exact, &rule);
  fit->shape = shape;
  fit->count = count;
  fit->degree = exact / 2;
  if (shape == SQUARE_FACE) {
    for (int p = 0; p <= fit->degree; p++) fit->gauss[p] = rule.point[p][0];
    return true;
  }
  if (fit->degree > MAX_ORDER) fit->degree = MAX_ORDER;
  for (int p = 0; p < count; p++) {
    triangle_basis(fit->degree, rule.point[p], fit->weighted[p], NULL);
    for (int m = 0; m < triangle_modes(fit->degree); m++) fit->weighted[p][m] *= rule.weight[p];
  }
  return true;
}

void face_fit_shares(const FaceFit *fit, const double along[SIDE_DIM], double *shares) {
  if (fit->shape == SQUARE_FACE) {
    const int n = fit->degree + 1;
    double line[SIDE_DIM][MAX_LINE_POINTS];
    for (int c = 0; c < SIDE_DIM; c++) lagrange_evaluate(n, fit->gauss, along[c], line[c], NULL);
    for (int j = 0; j < n; j++)
      for (int i = 0; i < n; i++) shares[j * n + i] = line[0][i] * line[1][j];
    return;
  }
  double modes[MAX_TRIANGLE_MODES];
  triangle_basis(fit->degree, along, modes, NULL);
  for (int p = 0; p < fit->count; p++) {
    double share = 0;
    for (int m = 0; m < triangle_modes(fit->degree); m++) share += fit->weighted[p][m] * modes[m];
    shares[p] = share;
  }
}

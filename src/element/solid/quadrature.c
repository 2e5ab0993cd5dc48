#include "element/quadrature.h"

#include "element/jacobi.h"
#include "element/triangle.h"

void quadrature_for_face(FaceShape face, int degree, SideQuadrature *rule) {
  if (face == SQUARE_FACE) {
    quadrature_for_side(line_points_for_degree(degree), rule);
  } else {
    rule->count = triangle_rule(degree, rule->point, rule->weight);
  }
}

/* A rule of the base at each level. Where the sections shrink to an apex, their area is Jacobi's
 * weight. */
void quadrature_for_shape(Shape shape, int degree, Quadrature *rule) {
  const int levels = line_points_for_degree(degree);
  if (shape == HEXAHEDRON) {
    quadrature_product(levels, rule);
    return;
  }
  SideQuadrature base;
  double t[MAX_LINE_POINTS], weight[MAX_LINE_POINTS];
  quadrature_for_face(shape_side_shape(shape, 0), degree, &base);
  if (shape == PRISM) quadrature_gauss(levels, t, weight);
  if (shape != PRISM) jacobi_gauss(2, levels, t, weight);
  rule->count = levels * base.count;
  for (int p = 0; p < rule->count; p++) {
    const int level = p / base.count;
    const double *in_base = base.point[p % base.count];
    for (int c = 0; c < SIDE_DIM; c++)
      rule->point[p][c] = shape == PRISM ? in_base[c] : (1 + in_base[c]) * (1 - t[level]) / 2 - 1;
    rule->point[p][2] = t[level];
    rule->weight[p] = base.weight[p % base.count] * weight[level] * (shape == PRISM ? 1 : 0.25);
  }
}

#include "element/quadrature.h"

#include "element/triangle.h"

void quadrature_for_shape(Shape shape, int degree, Quadrature *rule) {
  if (shape == QUADRILATERAL) {
    quadrature_product(line_points_for_degree(degree), rule);
  } else {
    rule->count = triangle_rule(degree, rule->point, rule->weight);
  }
}

void quadrature_for_face(FaceShape face, int degree, SideQuadrature *rule) {
  (void)face;
  quadrature_for_side(line_points_for_degree(degree), rule);
}

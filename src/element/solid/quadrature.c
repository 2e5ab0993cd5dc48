#include "element/quadrature.h"

void quadrature_for_shape(Shape shape, int degree, Quadrature *rule) {
  (void)shape;
  quadrature_product(line_points_for_degree(degree), rule);
}

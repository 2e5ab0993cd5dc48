#include "element/shape.h"

#include "base/tuples.h"

double shape_side_normal(Shape shape, int side, double jacobian[DIM][DIM], double normal[DIM]) {
  const SideFrame frame = shape_side_frame(shape, side);
  double cofactor[DIM][DIM];
  matrix_cofactors(jacobian, cofactor);
  for (int d = 0; d < DIM; d++) {
    normal[d] = 0;
    for (int j = 0; j < DIM; j++) normal[d] += frame.normal[j] * cofactor[j][d];
  }
  const double area = tuple_norm(normal);
  for (int d = 0; d < DIM; d++) normal[d] /= area;
  return area;
}

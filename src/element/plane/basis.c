#include "element/basis.h"

#include "element/triangle.h"

void basis_evaluate(const Basis *basis, const double reference[DIM], double *values,
                    double (*gradients)[DIM]) {
  if (basis->shape == TRIANGLE)
    triangle_basis(basis->order, reference, values, gradients);
  else
    lagrange_product_evaluate(basis->order + 1, basis->node, reference, values, gradients);
}

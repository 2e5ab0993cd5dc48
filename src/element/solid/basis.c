#include "element/basis.h"

void basis_evaluate(const Basis *basis, const double reference[DIM], double *values,
                    double (*gradients)[DIM]) {
  lagrange_product_evaluate(basis->order + 1, basis->node, reference, values, gradients);
}

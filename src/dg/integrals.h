/* What a state's conserved totals are made of. */
#ifndef STRAKE_DG_INTEGRALS_H
#define STRAKE_DG_INTEGRALS_H

#include "dg/space.h"

/* The integral of a basis function, as the mass matrix has it. Only used lanes are meaningful. */
static inline Lanes basis_integral(const Space *space, const Batch *batch, int mode) {
  const Reference *reference = batch_reference(space, batch);
  if (batch->affine)
    return reference->volume * reference->mean[mode] * metric_determinant(batch->metric);
  if (batch->shape == PRODUCT_SHAPE) return 1 / batch->inverse_mass[mode];
  Lanes integral = lanes_of(0);
  for (int p = 0; p < reference->points; p++) {
    integral += reference->rule.weight[p] * reference->at_points[p * reference->modes + mode] *
                metric_determinant(&batch->metric[p]);
  }
  return integral;
}

#endif

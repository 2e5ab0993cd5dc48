/* The viscosity that shock capturing adds: a Laplacian of the conserved variables, whose
 * coefficient falls to zero on an element's sides like Legendre's 1 - x^2. So it has no face terms,
 * keeps each element's totals, and makes each degree of the solution decay at a rate of its own. */
#ifndef STRAKE_DG_SHOCKS_ADDED_VISCOSITY_H
#define STRAKE_DG_SHOCKS_ADDED_VISCOSITY_H

#include "dg/space.h"

enum { ALL_AXES = -1 };

/* Whether a shape's lines of nodes run along an axis. Its other axes share the rate of axis 0. */
static inline bool has_lines_along(Shape shape, int axis) {
  return shape == PRODUCT_SHAPE || (shape_has_opposite_sides(shape) && axis == DIM - 1);
}

INLINE bool added_viscosity_acts(const AddedViscosity *added) {
  Lanes sum = added->rate[0];
  EACH(d, 1, DIM) sum += added->rate[d];
  return lanes_positive(sum) != 0;
}

/* Adds its integrals against the basis, for one axis of lines or ALL_AXES. */
void added_viscosity_terms(const Reference *reference, const AddedViscosity *added,
                           const Lanes *coefficients, int axis, Lanes *integrals);

/* The same for whatever the space's capturing asks: the batch's held rates, or the state's own. */
void capturing_terms(const Space *space, const Batch *batch, const Lanes *coefficients,
                     Lanes *integrals);

#endif

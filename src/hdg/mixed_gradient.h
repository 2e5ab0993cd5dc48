/* The auxiliary equations of HDG-MX. They are linear in their unknowns and local to an element, so
 * they are solved outright. The strain rate and temperature gradient are fixed combinations of the
 * gradient of velocity and internal energy that is found here. */
#ifndef STRAKE_HDG_MIXED_GRADIENT_H
#define STRAKE_HDG_MIXED_GRADIENT_H

#include "dg/face_terms.h"

/* Takes SIDE_VALUES and leaves SIDE_TENSOR. Only hybrid faces read `trace`. */
void gradient_face_terms(const Space *space, const FaceBatch *face, const FaceSides *sides,
                         const Lanes *trace);

void element_gradient(const Space *space, const Batch *batch, const Lanes *coefficients,
                      const Lanes *sides, Lanes *gradient);

#endif

/* Face terms in the HDG region, and the choice of terms for any face. */
#ifndef STRAKE_HDG_HYBRID_TERMS_H
#define STRAKE_HDG_HYBRID_TERMS_H

#include "dg/face_terms.h"

/* On a hybrid face, reads the `trace` block and sets the `balance` block to the flux out of the
 * wanted sides, tested with the trace's basis: the trace equation is that the two sides' sum is
 * zero. Other faces use neither. */
void face_terms(const Space *space, const FaceBatch *face, FaceSides sides, const Lanes *trace,
                Lanes *balance);

#endif

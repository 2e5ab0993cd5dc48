/* Shapes the added viscosity to an element, and bounds the decay that it causes. */
#ifndef STRAKE_DG_SHOCKS_VISCOSITY_TENSOR_H
#define STRAKE_DG_SHOCKS_VISCOSITY_TENSOR_H

#include "dg/shocks/survey.h"

/* Adds, in regular axes, a viscosity that is the same in all directions, but less in those where
 * the element is much thinner than across the front. `across` is the metric's value there. */
void viscosity_tensor_add(const Symmetric *metric, Lanes across, Lanes viscosity, Symmetric *sum);

/* About the metric's value along the element's greatest width. */
Lanes viscosity_tensor_widest(const Symmetric *metric);

/* Sets all but `kinematic` from such a sum. */
void viscosity_tensor_finish(const Reference *reference, const Symmetric *metric,
                             const Symmetric *sum, AddedViscosity *added);

#endif

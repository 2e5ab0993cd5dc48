/* Short cuts for viscous flow on hexahedra whose points are their nodes. They find the fluxes where
 * the nodes lie, and give each its weight there, so that little moves through the cache.
 * Each returns false, having done nothing, for what it does not cover. */
#ifndef STRAKE_DG_COLLOCATED_H
#define STRAKE_DG_COLLOCATED_H

#include "dg/interior_flux.h"
#include "dg/volume_flux.h"

#if STRAKE_DIM == 3

/* The numbers of nodes each way that are covered. */
#define COLLOCATED_SIZES(X) X(2) X(3) X(4) X(5) X(6) X(7)

/* As the side kernels' test_fluxes. */
bool collocated_face_terms(FaceWork *work, Lanes *const nodes[2]);

/* As element_rate, for a primal batch without sources or added viscosity. */
bool collocated_rate(Volume *volume, const Lanes *coefficients, const Lanes *sides, Lanes *rate);

#else

#define collocated_face_terms(work, nodes) false
#define collocated_rate(volume, coefficients, sides, rate) false

#endif

#endif

/* The flow at many points, as rows of FLOW_VALUES. */
#ifndef STRAKE_OUTPUT_POINTS_H
#define STRAKE_OUTPUT_POINTS_H

#include "output/sample.h"

/* At the caller's positions, by a sharpened locator and with the tolerance of sample_locate.
 * Without `inside`, one outside the mesh is an error; with it, that row is NaN. Collective; every
 * rank gets all rows. */
StrakeStatus points_sample(const Solution *solution, const MeshLocator *locator, int threads,
                           size_t count, const double *positions, double *flows, bool *inside,
                           StrakeError *error);

/* At the quadrature points of this rank's elements, whose number it returns. Any array may be NULL.
 * Local. */
size_t points_of_solution(const Solution *solution, double *positions, double *flows,
                          double *weights, int *elements);

#endif

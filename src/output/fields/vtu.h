/* One flow field as a VTK file of curved Lagrange cells. */
#ifndef STRAKE_OUTPUT_FIELDS_VTU_H
#define STRAKE_OUTPUT_FIELDS_VTU_H

#include "output/solution.h"

/* `data` holds either the conserved variables or the averaged quantities of output/stencil.h.
 * The file appears in one step. Collective and agreed. */
StrakeStatus vtu_write(const char *path, const Solution *solution, const ElementData *data,
                       double time, StrakeError *error);

#endif

/* Where a slice grazes a curved face, the elements on its two sides cut it differently, and can
 * leave a hole of a few pixels. */
#ifndef STRAKE_REPORT_SLICE_HOLES_H
#define STRAKE_REPORT_SLICE_HOLES_H

#include "mesh/mesh.h"
#include "report/raster.h"

/* The layers are zero at the same pixels. Those in a narrow gap that lie in the mesh take a
 * neighbour's values. Does nothing in 2D. */
StrakeStatus slice_close_holes(const Raster *raster, const Mesh *mesh, uint8_t *const *layers,
                               int layer_count, StrakeError *error);

#endif

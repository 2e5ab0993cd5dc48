/* Curved elements turned into pixels; in 3D, their cuts by the view's slice. */
#ifndef STRAKE_REPORT_ELEMENT_RASTER_H
#define STRAKE_REPORT_ELEMENT_RASTER_H

#include "mesh/mesh.h"
#include "report/raster.h"

/* False only where the element is sure to be out of view. */
bool raster_sees(const Raster *raster, const Mesh *mesh, int element);

/* Plots each pixel whose centre is in the element. */
void raster_fill(const Raster *raster, const Mesh *mesh, int element, const Brush *brush);

/* Inks the element's sides, as raster_segment does. */
void raster_outline(const Raster *raster, const Mesh *mesh, int element, uint8_t *ink);

#endif

/* Curved elements turned into pixels. */
#ifndef STRAKE_REPORT_RASTER_H
#define STRAKE_REPORT_RASTER_H

#include "mesh/mesh.h"
#include "report/range.h"

typedef struct {
  Range x, y;
} View;

/* Pixels run along rows, from the top left. */
typedef struct {
  View view;
  int width, height;
} Raster;

enum { CHANNELS = 3 };

typedef struct {
  /* Where a reference point of the element lies, and its values. NULL leaves the values zero. */
  void (*sample)(void *context, const double reference[DIM], double position[DIM],
                 double values[CHANNELS]);
  void (*plot)(void *context, size_t pixel, const double values[CHANNELS]);
  void *context;
  double spacing; /* of the samples, in pixels; values are linear between them */
} Brush;

/* The bounds of an element's nodes. */
View element_bounds(const Mesh *mesh, int element);

/* False only where the element is sure to be out of view. */
bool raster_sees(const Raster *raster, const Mesh *mesh, int element);

/* Plots each pixel whose centre is in the element. */
void raster_fill(const Raster *raster, const Mesh *mesh, int element, const Brush *brush);

/* Raises each pixel's ink, from 0 to 255, to the share of it that the element's sides cover. */
void raster_outline(const Raster *raster, const Mesh *mesh, int element, uint8_t *ink);

/* Neighbours cut a curved side into different chords, and a pixel can fall between them.
 * Gives each pixel of value `blank` that lies between two others their mean. */
void raster_close_cracks(const Raster *raster, uint8_t blank, uint8_t *pixels);

#endif

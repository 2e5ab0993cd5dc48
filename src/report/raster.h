/* Triangles and lines turned into pixels. */
#ifndef STRAKE_REPORT_RASTER_H
#define STRAKE_REPORT_RASTER_H

#include "base/dimension.h"
#include "report/range.h"

#include <stddef.h>
#include <stdint.h>

/* A plane through a 3D mesh, by the axes that run to the right and up in it. */
typedef struct {
  int right, up;
  double level; /* along the third axis */
} Slice;

static inline int slice_normal(Slice slice) {
  return 3 - slice.right - slice.up;
}

typedef struct {
  Range x, y;  /* to the right, and up */
  Slice slice; /* in 3D */
} View;

static inline const char *axis_name(int axis) {
  return (const char *const[]){"x", "y", "z"}[axis];
}

/* Pixels run along rows, from the top left. */
typedef struct {
  View view;
  int width, height;
} Raster;

enum { CHANNELS = 6 };

typedef struct {
  /* Where a reference point of the element lies, and its values. NULL leaves the values zero. */
  void (*sample)(void *context, const double reference[DIM], double position[DIM],
                 double values[CHANNELS]);
  void (*plot)(void *context, size_t pixel, const double values[CHANNELS]);
  void *context;
  double spacing; /* of the samples, in pixels; values are linear between them */
} Brush;

typedef struct {
  double x, y; /* in pixels, whose centres are at whole numbers */
  double values[CHANNELS];
} Vertex;

/* Puts the vertex at a point of the view. */
void raster_place(const Raster *raster, double right, double up, Vertex *vertex);

/* Plots each pixel whose centre is in the triangle. */
void raster_triangle(const Raster *raster, const Vertex *a, const Vertex *b, const Vertex *c,
                     const Brush *brush);

/* Raises each pixel's ink, from 0 to 255, to the share of it that the line covers. */
void raster_segment(const Raster *raster, Vertex a, Vertex b, uint8_t *ink);

/* Neighbours cut a curved side into different chords, and a pixel can fall between them.
 * Gives each pixel of value `blank` that lies between two others their mean. */
void raster_close_cracks(const Raster *raster, uint8_t blank, uint8_t *pixels);

#endif

/* The quantities of the flow's pictures at each pixel, from the checkpoint's
 * polynomials. */
#ifndef STRAKE_REPORT_FLOW_RASTER_H
#define STRAKE_REPORT_FLOW_RASTER_H

#include "output/checkpoint/checkpoint.h"
#include "report/raster.h"

enum { MACH, PRESSURE, VORTICITY, TEMPERATURE, SCHLIEREN, ADDED_VISCOSITY };

/* A pixel is one of these two, or a level from the low end of a scale to its high end. */
enum { PIXEL_OUTSIDE, PIXEL_NOT_PHYSICAL, FIRST_LEVEL = 3, LAST_LEVEL = 255 };

typedef struct {
  Range scale;    /* for colours; it leaves out peaks that fill too little of the picture to see */
  Range extremes; /* of all samples in view */
  uint8_t *pixels;
  bool magnitude; /* of a vorticity that does not mainly point out of the slice */
} FlowChannel;

/* Reads the solution a few elements at a time: for the scales, then for the pixels. */
StrakeStatus flow_raster_make(Arena *arena, Checkpoint *checkpoint, const Raster *raster,
                              bool has_walls, FlowChannel channels[CHANNELS], StrakeError *error);

#endif

/* A picture of the square from -1 to 1. */
#ifndef STRAKE_TESTS_PIXELS_H
#define STRAKE_TESTS_PIXELS_H

#include "report/flow_raster.h"
#include "support/check.h"

enum { SIDE = 200, PIXELS = SIDE * SIDE };

static inline Raster raster_of(Slice slice) {
  return (Raster){{{-1, 1}, {-1, 1}, slice}, SIDE, SIDE};
}

static inline void pixel_centre(Slice slice, int pixel, double position[DIM]) {
  const int row = pixel / SIDE;
  position[slice.right] = -1 + 0.01 * (pixel % SIDE + 0.5);
  position[slice.up] = 1 - 0.01 * (row + 0.5);
  position[slice_normal(slice)] = slice.level;
}

static inline void assert_level(const FlowChannel *channel, int pixel, double expected) {
  const double step = range_length(channel->scale) / (LAST_LEVEL - FIRST_LEVEL);
  assert_near(channel->scale.low + step * (channel->pixels[pixel] - FIRST_LEVEL),
              range_clamp(channel->scale, expected), step);
}

#endif

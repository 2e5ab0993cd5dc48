/* Colour maps whose perceived lightness changes evenly. */
#ifndef STRAKE_REPORT_COLOURS_H
#define STRAKE_REPORT_COLOURS_H

#include <stdint.h>

typedef struct {
  uint8_t red, green, blue; /* sRGB */
} Colour;

typedef enum {
  COLOURS_COOL,      /* violet, green, yellow */
  COLOURS_WARM,      /* indigo, red, cream */
  COLOURS_DIVERGING, /* blue, white in the middle, red */
  COLOURS_INK,       /* white to black, most of the way early on */
} ColourMap;

/* `share` runs from 0 to 1. */
Colour colour_at(ColourMap map, double share);

#endif

/* A raster, embedded as PNG between axes. */
#ifndef STRAKE_REPORT_PICTURE_H
#define STRAKE_REPORT_PICTURE_H

#include "base/error.h"
#include "report/axes.h"
#include "report/colours.h"
#include "report/raster.h"

enum { PALETTE_SIZE = 256 };

typedef struct {
  FigureWidth width;
  Frame frame;
  Raster raster;
  bool stretched; /* the view is too slender for equal scales */
} PictureLayout;

/* `right` is the room beside the frame, and `density` the pixels to a unit of the drawing. */
PictureLayout picture_layout(View view, FigureWidth width, double right, double density);

/* "z = 0.5", to the digits that the view shows. */
ShortText slice_text(View view);

typedef struct {
  Axis axis;
  ColourMap map;
} ColourBar;

double colour_bar_width(const ColourBar *bar, double height);

typedef struct {
  const char *title, *caption;
  const uint8_t *pixels;
  Colour palette[PALETTE_SIZE];
  const ColourBar *bar;  /* may be NULL */
  const Colour *colours; /* of each pixel, in place of the palette; may be NULL */
  double (*triad)[2]; /* where x, y and z point, right and up, in place of the axes; may be NULL */
} Picture;

StrakeStatus picture_write(FILE *out, const PictureLayout *layout, const Picture *picture,
                           StrakeError *error);

#endif

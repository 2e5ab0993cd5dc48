/* The frame of an SVG drawing: ticks, numbers and labels. */
#ifndef STRAKE_REPORT_AXES_H
#define STRAKE_REPORT_AXES_H

#include "report/html.h"
#include "report/range.h"

enum { MAX_TICKS = 16, CHARACTER_WIDTH = 8 };

typedef struct {
  const char *label;
  Range range;      /* of the decimal logarithm, if logarithmic; low > high turns the axis round */
  bool logarithmic; /* ticks at powers of ten */
} Axis;

typedef struct {
  int count, widest; /* the longest text, in characters */
  double value[MAX_TICKS];
  ShortText text[MAX_TICKS];
} Ticks;

/* Round values inside the range, at most `intervals` steps apart in all, with distinct texts. */
Ticks axis_ticks(Axis axis, double intervals);

/* Where the data go, in the drawing's units. */
typedef struct {
  double left, top, width, height;
} Frame;

/* Leaves room for the y axis, and `right` on the other side. */
Frame axes_frame(Axis y, FigureWidth width, double right, double height);

/* Opens the drawing and, inside it, one that covers the frame and clips to it. */
void axes_begin(FILE *out, FigureWidth width, Frame frame, const char *description);
void axes_grid(FILE *out, Frame frame, Axis x, Axis y);
/* Closes the inner drawing and draws the axes. The caller closes the outer one. */
void axes_draw(FILE *out, Frame frame, Axis x, Axis y);

/* A scale on the left or right edge of a frame, and the room that it takes. */
void axes_draw_upright(FILE *out, Frame frame, Axis axis, bool on_right);
double axes_upright_width(Axis axis, double height);

#endif

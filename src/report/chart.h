/* Line charts as inline SVG. */
#ifndef STRAKE_REPORT_CHART_H
#define STRAKE_REPORT_CHART_H

#include "report/axes.h"

enum { MAX_CURVES = 6 };

/* The line breaks at values that are not finite, and where `part` changes. */
typedef struct {
  const char *label; /* NULL: not in the legend */
  size_t count;
  const double *x, *y, *part; /* `part` may be NULL */
} Curve;

typedef struct {
  const char *title, *caption, *x_label, *y_label;
  bool logarithmic, from_zero, downwards; /* of the y axis */
  double transient;  /* the first share of x, in which values may run off the scale */
  double least_span; /* of a linear y axis, so that round-off about zero looks flat */
  int decades;       /* the most that a logarithmic axis spans; 0: all */
  int curve_count;
  Curve curves[MAX_CURVES];
} Chart;

/* Passes over a curve without x or y, and any past MAX_CURVES. */
void chart_add(Chart *chart, Curve curve);

/* Writes a figure of half a row, or nothing if no curve has a point. However long a curve is,
 * each column of the drawing keeps just its first, lowest, highest and last point. */
void chart_write(FILE *out, const Chart *chart);

#endif

#include "report/chart.h"

enum { CHART_HEIGHT = 230, RIGHT_MARGIN = 14 };

/* Far apart in hue or lightness, also for readers with red-green colour blindness. */
static const char *const curve_colours[MAX_CURVES] = {"#2166ac", "#d9660b", "#1b2129",
                                                      "#1aa187", "#b8509e", "#8c949e"};

void chart_add(Chart *chart, Curve curve) {
  if (curve.x && curve.y && chart->curve_count < MAX_CURVES)
    chart->curves[chart->curve_count++] = curve;
}

static double plotted_value(const Chart *chart, const Curve *curve, size_t i) {
  if (!isfinite(curve->x[i])) return NAN;
  return chart->logarithmic ? log10(curve->y[i]) : curve->y[i];
}

/* Of the points with x >= from. */
static void find_ranges(const Chart *chart, double from, Range *x, Range *y) {
  *x = *y = range_empty();
  for (const Curve *curve = chart->curves; curve < chart->curves + chart->curve_count; curve++)
    for (size_t i = 0; i < curve->count; i++) {
      const double value = plotted_value(chart, curve, i);
      if (!isfinite(value) || curve->x[i] < from) continue;
      range_include(x, curve->x[i]);
      range_include(y, value);
    }
}

/* The range after the transient, and as much of the rest as leaves that a third of the height. */
static Range without_spike(const Chart *chart, Range x, Range y) {
  Range later_x, later;
  find_ranges(chart, x.low + chart->transient * range_length(x), &later_x, &later);
  if (range_length(later_x) <= 0) return y;
  const double room = fmax(range_length(later), 0.01 * fabs(range_middle(later)));
  return (Range){fmax(y.low, later.low - room), fmin(y.high, later.high + room)};
}

/* Round-off is not magnified into a signal. */
static Range with_some_length(Range range) {
  const double size = fmax(fabs(range.low), fabs(range.high));
  if (size < 1e-100) return (Range){-1, 1};
  return range_at_least(range, (range_length(range) > 1e-12 * size ? 1e-7 : 0.2) * size);
}

static Axis value_axis(const Chart *chart, Range range) {
  if (chart->logarithmic) {
    range = (Range){floor(range.low - 0.01), ceil(range.high + 0.01)};
    if (chart->decades) range.low = fmax(range.low, range.high - chart->decades);
  } else if (chart->from_zero) {
    range = (Range){0, range.high > 0 ? 1.08 * range.high : 1};
  } else {
    range = with_some_length(range_at_least(range, chart->least_span));
    range = range_about(range_middle(range), 1.1 * range_length(range));
  }
  if (chart->downwards) range = (Range){range.high, range.low};
  return (Axis){chart->y_label, range, chart->logarithmic};
}

typedef struct {
  FILE *out;
  const Chart *chart;
  const Curve *curve;
  Frame frame;
  Range x, y;
} Pen;

static double pen_x(const Pen *pen, size_t i) {
  return pen->frame.width * range_share(pen->x, pen->curve->x[i]);
}

static void pen_to(const Pen *pen, char command, size_t i) {
  const double share = range_share(pen->y, plotted_value(pen->chart, pen->curve, i));
  fprintf(pen->out, "%c%.1f %.1f", command, pen_x(pen, i),
          pen->frame.height * (1 - range_clamp((Range){-1000, 1000}, share)));
}

static bool follows_on(const Pen *pen, size_t i) {
  const Curve *curve = pen->curve;
  return i > 0 && isfinite(plotted_value(pen->chart, curve, i - 1)) &&
         isfinite(plotted_value(pen->chart, curve, i)) &&
         (!curve->part || curve->part[i] == curve->part[i - 1]);
}

/* Draws the points from `first` on that share its column, and returns the next. */
static size_t draw_column(const Pen *pen, size_t first) {
  const double column = floor(pen_x(pen, first)), *y = pen->curve->y;
  size_t lowest = first, highest = first, next = first + 1;
  for (; next < pen->curve->count && follows_on(pen, next) && floor(pen_x(pen, next)) == column;
       next++) {
    if (y[next] < y[lowest]) lowest = next;
    if (y[next] > y[highest]) highest = next;
  }
  const size_t kept[] = {first, lowest < highest ? lowest : highest,
                         lowest < highest ? highest : lowest, next - 1};
  if (!follows_on(pen, first)) pen_to(pen, 'M', first);
  /* Also after a move, so that a lone point shows as a dot. */
  pen_to(pen, 'L', first);
  for (int k = 1; k < 4; k++)
    if (kept[k] != kept[k - 1]) pen_to(pen, 'L', kept[k]);
  return next;
}

static void draw_curve(const Pen *pen, const char *colour) {
  fprintf(pen->out, "<path class=\"curve\" style=\"stroke:%s%s\" d=\"", colour,
          pen->curve->count == 1 ? ";stroke-width:6" : "");
  for (size_t i = 0; i < pen->curve->count;)
    i = isfinite(plotted_value(pen->chart, pen->curve, i)) ? draw_column(pen, i) : i + 1;
  fputs("\"/>", pen->out);
}

static void write_legend(FILE *out, const Chart *chart) {
  fputs("<div class=\"legend\">", out);
  for (int c = 0; c < chart->curve_count; c++) {
    if (!chart->curves[c].label) continue;
    fprintf(out, "<span><i style=\"color:%s\"></i>", curve_colours[c]);
    html_text(out, chart->curves[c].label);
    fputs("</span> ", out);
  }
  fputs("</div>", out);
}

void chart_write(FILE *out, const Chart *chart) {
  Range along, all;
  find_ranges(chart, -INFINITY, &along, &all);
  if (range_is_empty(along)) return;
  const Range shown = without_spike(chart, along, all);
  along = with_some_length(along);
  along = range_about(range_middle(along), 1.03 * range_length(along));
  const Axis x = {chart->x_label, along, false}, y = value_axis(chart, shown);
  const Frame frame = axes_frame(y, FIGURE_HALF, RIGHT_MARGIN, CHART_HEIGHT);

  html_begin_figure(out, FIGURE_HALF, chart->title);
  axes_begin(out, FIGURE_HALF, frame, chart->title);
  axes_grid(out, frame, x, y);
  for (int c = MAX_CURVES - 1; c >= 0; c--)
    if (c < chart->curve_count)
      draw_curve(&(Pen){out, chart, &chart->curves[c], frame, x.range, y.range}, curve_colours[c]);
  axes_draw(out, frame, x, y);
  fputs("</svg>", out);
  write_legend(out, chart);

  char caption[256];
  const bool cut = range_length(all) > 1.05 * fmax(range_length(shown), chart->least_span);
  snprintf(caption, sizeof caption, "%s%s", cut ? "The start runs off the scale. " : "",
           chart->caption ? chart->caption : "");
  html_end_figure(out, caption);
}

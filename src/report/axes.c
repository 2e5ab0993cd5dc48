#include "report/axes.h"

#include <string.h>

enum { TICK_LENGTH = 5, TICK_SPACING = 42, TOP_MARGIN = 10, BOTTOM_MARGIN = 44 };

static double round_step(double least) {
  const double decade = pow(10, floor(log10(least)));
  if (least <= decade) return decade;
  if (least <= 2 * decade) return 2 * decade;
  return least <= 5 * decade ? 5 * decade : 10 * decade;
}

static ShortText tick_text(Axis axis, double value, double step) {
  ShortText number = {"0"};
  const double largest = fmax(fabs(axis.range.low), fabs(axis.range.high));
  const int last_digit = (int)floor(log10(step) + 1e-9), first_digit = (int)floor(log10(largest));
  const char *sign = value < 0 ? "−" : "";
  if (axis.logarithmic && fabs(value) <= 2)
    snprintf(number.text, sizeof number.text, "%g", pow(10, value));
  else if (axis.logarithmic)
    snprintf(number.text, sizeof number.text, "1e%.0f", value);
  else if (value != 0 && first_digit >= -4 && first_digit < 6)
    snprintf(number.text, sizeof number.text, "%s%.*f", sign, last_digit < 0 ? -last_digit : 0,
             fabs(value));
  else if (value != 0)
    snprintf(number.text, sizeof number.text, "%s%.*e", sign,
             first_digit > last_digit ? first_digit - last_digit : 0, fabs(value));
  return number;
}

static int character_count(const char *text) {
  int count = 0;
  for (; *text; text++) count += (*text & 0xc0) != 0x80;
  return count;
}

Ticks axis_ticks(Axis axis, double intervals) {
  Ticks ticks = {0};
  const double low = fmin(axis.range.low, axis.range.high), length = fabs(range_length(axis.range));
  if (!isnormal(length)) return ticks;
  double step = round_step(length / range_clamp((Range){2.5, MAX_TICKS - 1}, intervals));
  if (axis.logarithmic) step = fmax(step, 1);
  const double first = ceil(low / step - 1e-9);
  for (int i = 0; i < MAX_TICKS && (first + i) * step <= low + length + 1e-9 * step; i++) {
    ticks.value[i] = (first + i) * step;
    ticks.text[i] = tick_text(axis, ticks.value[i], step);
    const int characters = character_count(ticks.text[i].text);
    if (characters > ticks.widest) ticks.widest = characters;
    ticks.count++;
  }
  return ticks;
}

static Ticks upright_ticks(Axis axis, double height) {
  return axis_ticks(axis, fmax(height / TICK_SPACING, 5));
}

static Ticks level_ticks(Axis axis, double width) {
  const int widest = axis_ticks(axis, width / TICK_SPACING).widest;
  return axis_ticks(axis, width / fmax(TICK_SPACING + 8, CHARACTER_WIDTH * widest + 16));
}

double axes_upright_width(Axis axis, double height) {
  return 32 + CHARACTER_WIDTH * fmax(upright_ticks(axis, height).widest, 3);
}

Frame axes_frame(Axis y, FigureWidth width, double right, double height) {
  const double left = axes_upright_width(y, height);
  return (Frame){left, TOP_MARGIN, fmax(width - left - right, 50), height};
}

void axes_begin(FILE *out, FigureWidth width, Frame frame, const char *description) {
  fprintf(out, "<svg viewBox=\"0 0 %d %.0f\" role=\"img\" aria-label=\"", width,
          frame.top + frame.height + BOTTOM_MARGIN);
  html_text(out, description);
  fprintf(out, "\"><svg x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\">", frame.left,
          frame.top, frame.width, frame.height);
}

void axes_grid(FILE *out, Frame frame, Axis x, Axis y) {
  const Ticks along = level_ticks(x, frame.width), up = upright_ticks(y, frame.height);
  fputs("<path class=\"grid\" d=\"", out);
  for (int i = 0; i < along.count; i++)
    fprintf(out, "M%.1f 0v%.1f", frame.width * range_share(x.range, along.value[i]), frame.height);
  for (int i = 0; i < up.count; i++)
    fprintf(out, "M0 %.1fh%.1f", frame.height * (1 - range_share(y.range, up.value[i])),
            frame.width);
  fputs("\"/>", out);
}

void axes_draw_upright(FILE *out, Frame frame, Axis axis, bool on_right) {
  const Ticks ticks = upright_ticks(axis, frame.height);
  const int outwards = on_right ? 1 : -1;
  const double edge = on_right ? frame.left + frame.width : frame.left;
  fprintf(out, "<rect class=\"axis\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
          frame.left, frame.top, frame.width, frame.height);
  for (int i = 0; i < ticks.count; i++) {
    const double y = frame.top + frame.height * (1 - range_share(axis.range, ticks.value[i]));
    fprintf(out, "<path class=\"axis\" d=\"M%.1f %.1fh%d\"/>", edge, y, outwards * TICK_LENGTH);
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
            edge + outwards * (TICK_LENGTH + 3), y + 4.5, on_right ? "start" : "end",
            ticks.text[i].text);
  }
  fprintf(out, "<text transform=\"translate(%.1f %.1f) rotate(-90)\" text-anchor=\"middle\">",
          edge + outwards * (axes_upright_width(axis, frame.height) - 11) + 4.5,
          frame.top + frame.height / 2);
  html_text(out, axis.label);
  fputs("</text>", out);
}

void axes_draw(FILE *out, Frame frame, Axis x, Axis y) {
  fputs("</svg>", out);
  axes_draw_upright(out, frame, y, false);
  const Ticks ticks = level_ticks(x, frame.width);
  const double bottom = frame.top + frame.height;
  for (int i = 0; i < ticks.count; i++) {
    const double along = frame.width * range_share(x.range, ticks.value[i]);
    /* A long last number moves inwards, to stay inside the drawing. */
    const double last = frame.width + 12 - 0.5 * CHARACTER_WIDTH * strlen(ticks.text[i].text);
    fprintf(out, "<path class=\"axis\" d=\"M%.1f %.1fv%d\"/>", frame.left + along, bottom,
            TICK_LENGTH);
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">%s</text>",
            frame.left + fmin(along, last), bottom + 19, ticks.text[i].text);
  }
  fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"middle\">", frame.left + frame.width / 2,
          bottom + 37);
  html_text(out, x.label);
  fputs("</text>", out);
}

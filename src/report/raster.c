#include "report/raster.h"

/* How far from a line its ink fades out, in pixels. */
static const double line_reach = 1.25;

void raster_place(const Raster *raster, double right, double up, Vertex *vertex) {
  vertex->x = raster->width * range_share(raster->view.x, right) - 0.5;
  vertex->y = raster->height * (1 - range_share(raster->view.y, up)) - 0.5;
}

/* The pixels from 0 to count - 1 whose centres lie between three coordinates, or within `reach`. */
typedef struct {
  int first, last;
} Span;

static Span pixels_between(double a, double b, double c, double reach, int count) {
  Range range = range_empty();
  range_include(&range, a);
  range_include(&range, b);
  range_include(&range, c);
  return (Span){(int)ceil(range_clamp((Range){0, count}, range.low - reach)),
                (int)floor(range_clamp((Range){-1, count - 1}, range.high + reach))};
}

void raster_triangle(const Raster *raster, const Vertex *a, const Vertex *b, const Vertex *c,
                     const Brush *brush) {
  const double bx = b->x - a->x, by = b->y - a->y, cx = c->x - a->x, cy = c->y - a->y;
  const double scale = 1 / (bx * cy - by * cx), slack = 1e-9;
  const Span rows = pixels_between(a->y, b->y, c->y, slack, raster->height);
  const Span columns = pixels_between(a->x, b->x, c->x, slack, raster->width);
  for (int y = rows.first; y <= rows.last; y++)
    for (int x = columns.first; x <= columns.last; x++) {
      const double to_b = ((x - a->x) * cy - (y - a->y) * cx) * scale;
      const double to_c = ((y - a->y) * bx - (x - a->x) * by) * scale;
      if (!(to_b >= -slack && to_c >= -slack && to_b + to_c <= 1 + slack)) continue;
      double values[CHANNELS];
      for (int v = 0; v < CHANNELS; v++)
        values[v] = (1 - to_b - to_c) * a->values[v] + to_b * b->values[v] + to_c * c->values[v];
      brush->plot(brush->context, (size_t)y * raster->width + x, values);
    }
}

void raster_segment(const Raster *raster, Vertex a, Vertex b, uint8_t *ink) {
  const double dx = b.x - a.x, dy = b.y - a.y, scale = 1 / (dx * dx + dy * dy);
  const Span rows = pixels_between(a.y, b.y, b.y, line_reach, raster->height);
  const Span columns = pixels_between(a.x, b.x, b.x, line_reach, raster->width);
  for (int y = rows.first; y <= rows.last; y++)
    for (int x = columns.first; x <= columns.last; x++) {
      const double along = range_clamp((Range){0, 1}, ((x - a.x) * dx + (y - a.y) * dy) * scale);
      const double off_x = x - a.x - along * dx, off_y = y - a.y - along * dy;
      const double cover =
          255 * range_clamp((Range){0, 1}, line_reach - sqrt(off_x * off_x + off_y * off_y));
      uint8_t *pixel = &ink[(size_t)y * raster->width + x];
      if (cover > *pixel) *pixel = (uint8_t)cover;
    }
}

void raster_close_cracks(const Raster *raster, uint8_t blank, uint8_t *pixels) {
  const int width = raster->width;
  for (int y = 0; y < raster->height; y++)
    for (int x = 0; x < width; x++) {
      uint8_t *pixel = &pixels[(size_t)y * width + x];
      if (*pixel != blank) continue;
      if (x > 0 && x + 1 < width && pixel[-1] != blank && pixel[1] != blank)
        *pixel = (pixel[-1] + pixel[1]) / 2;
      else if (y > 0 && y + 1 < raster->height && pixel[-width] != blank && pixel[width] != blank)
        *pixel = (pixel[-width] + pixel[width]) / 2;
    }
}

#include "report/raster.h"

#include "mesh/geometry.h"

enum { MAX_DIVISIONS = 256 };

/* How far from a line its ink fades out, in pixels. */
static const double line_reach = 1.25;

typedef struct {
  double x, y; /* in pixels, whose centres are at whole numbers */
  double values[CHANNELS];
} Vertex;

View element_bounds(const Mesh *mesh, int element) {
  const MeshElement *cell = &mesh->elements[element];
  View bounds = {range_empty(), range_empty()};
  for (int node = 0; node < shape_modes(cell->shape, cell->order); node++) {
    range_include(&bounds.x, mesh->nodes[cell->first_node + node][0]);
    range_include(&bounds.y, mesh->nodes[cell->first_node + node][1]);
  }
  return bounds;
}

static bool overlap(Range a, Range b, double margin) {
  return a.low - margin <= b.high && a.high + margin >= b.low;
}

bool raster_sees(const Raster *raster, const Mesh *mesh, int element) {
  const View bounds = element_bounds(mesh, element);
  const double size = fmax(range_length(bounds.x), range_length(bounds.y));
  const double bulge = mesh->elements[element].order > 1 ? 0.25 * size : 0;
  return overlap(bounds.x, raster->view.x, bulge) && overlap(bounds.y, raster->view.y, bulge);
}

static Vertex project(const Raster *raster, const Mesh *mesh, int element,
                      const double reference[DIM], const Brush *brush) {
  Vertex vertex = {0};
  double position[DIM];
  if (brush && brush->sample)
    brush->sample(brush->context, reference, position, vertex.values);
  else
    mesh_map(mesh, element, reference, position, NULL);
  vertex.x = raster->width * range_share(raster->view.x, position[0]) - 0.5;
  vertex.y = raster->height * (1 - range_share(raster->view.y, position[1])) - 0.5;
  return vertex;
}

static Vertex project_side(const Raster *raster, const Mesh *mesh, int element, int side,
                           double along) {
  double reference[DIM];
  shape_edge_point(mesh->elements[element].shape, side, along, reference);
  return project(raster, mesh, element, reference, NULL);
}

static int side_divisions(const Raster *raster, const Mesh *mesh, int element, int side,
                          double spacing) {
  const Vertex a = project_side(raster, mesh, element, side, -1);
  const Vertex b = project_side(raster, mesh, element, side, 1);
  return (int)range_clamp((Range){1, MAX_DIVISIONS}, ceil(hypot(b.x - a.x, b.y - a.y) / spacing));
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

static void fill_triangle(const Raster *raster, const Vertex *a, const Vertex *b, const Vertex *c,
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

void raster_fill(const Raster *raster, const Mesh *mesh, int element, const Brush *brush) {
  const Shape shape = mesh->elements[element].shape;
  int divisions[DIM] = {1, 1};
  for (int side = 0; side < shape_sides(shape); side++) {
    const int count = side_divisions(raster, mesh, element, side, brush->spacing);
    for (int d = 0; d < DIM; d++)
      if ((shape == TRIANGLE || side % 2 == d) && count > divisions[d]) divisions[d] = count;
  }

  Vertex rows[2][MAX_DIVISIONS + 1];
  int below_count = 0;
  for (int j = 0; j <= divisions[1]; j++) {
    Vertex *row = rows[j % 2], *below = rows[1 - j % 2];
    const int count = divisions[0] + 1 - (shape == TRIANGLE ? j : 0);
    for (int i = 0; i < count; i++) {
      const double reference[DIM] = {2.0 * i / divisions[0] - 1, 2.0 * j / divisions[1] - 1};
      row[i] = project(raster, mesh, element, reference, brush);
    }
    for (int i = 0; i + 1 < below_count && i < count; i++) {
      fill_triangle(raster, &below[i], &below[i + 1], &row[i], brush);
      if (i + 1 < count) fill_triangle(raster, &below[i + 1], &row[i + 1], &row[i], brush);
    }
    below_count = count;
  }
}

static void draw_segment(const Raster *raster, Vertex a, Vertex b, uint8_t *ink) {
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

void raster_outline(const Raster *raster, const Mesh *mesh, int element, uint8_t *ink) {
  for (int side = 0; side < shape_sides(mesh->elements[element].shape); side++) {
    const int count = side_divisions(raster, mesh, element, side, 8);
    Vertex from = project_side(raster, mesh, element, side, -1);
    for (int i = 1; i <= count; i++) {
      const Vertex to = project_side(raster, mesh, element, side, 2.0 * i / count - 1);
      draw_segment(raster, from, to, ink);
      from = to;
    }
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

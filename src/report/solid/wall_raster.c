#include "report/solid/wall_raster.h"

#include "base/tuples.h"
#include "output/walls/solid/face_fit.h"

#include <string.h>

enum { VALUE, FACING, NEARNESS, MAX_DIVISIONS = 64, SPACING = 4 };

/* Polynomials carry the table's columns from a face's points out to its edges. Starts zeroed. */
typedef struct {
  const WallTable *table;
  size_t first;
  FaceShape shape;
  FaceFit fits[FACE_SHAPES]; /* the latest of each */
} Face;

/* False if the rows are no face's. */
static bool find_face(const WallTable *table, size_t first, size_t end, Face *face) {
  if (end - first > MAX_SIDE_POINTS) return false;
  const int count = (int)(end - first);
  face->table = table;
  face->first = first;
  face->shape = table->corners && table->corners[first] == 3 ? TRIANGULAR_FACE : SQUARE_FACE;
  FaceFit *fit = &face->fits[face->shape];
  return fit->count == count || face_fit_make(face->shape, count, fit);
}

static double interpolate(const Face *face, const double *shares, const double *column) {
  double sum = 0;
  for (int p = 0; p < face->fits[face->shape].count; p++)
    sum += shares[p] * column[face->first + p];
  return sum;
}

/* At a point of the square, whose top side a triangle draws into a corner. The vertex's x and y are
 * still the camera's. */
static Vertex look_at(const Face *face, const Camera *camera, WallQuantity quantity, double first,
                      double second) {
  const WallTable *table = face->table;
  double shares[MAX_SIDE_POINTS], position[DIM], normal[DIM], friction[DIM];
  if (face->shape == TRIANGULAR_FACE) first = (1 + first) * (1 - second) / 2 - 1;
  face_fit_shares(&face->fits[face->shape], (double[]){first, second}, shares);
  for (int d = 0; d < DIM; d++) {
    position[d] = interpolate(face, shares, table->position[d]);
    normal[d] = interpolate(face, shares, table->normal[d]);
    friction[d] =
        quantity == WALL_FRICTION_SIZE ? interpolate(face, shares, table->friction[d]) : 0;
  }
  double value = quantity == WALL_FRICTION_SIZE
                     ? tuple_norm(friction)
                     : interpolate(face, shares, wall_quantity_column(table, quantity));
  if (quantity == WALL_CF && fabs(tuple_dot(normal, camera->wind)) > 0.985) value = NAN;
  return (Vertex){tuple_dot(position, camera->right),
                  tuple_dot(position, camera->up),
                  {[VALUE] = value,
                   [FACING] = -tuple_dot(normal, camera->eye),
                   [NEARNESS] = tuple_dot(position, camera->eye)}};
}

View wall_outline(const WallTable *table, const Camera *camera) {
  View view = {.x = range_empty(), .y = range_empty()};
  Face face = {0};
  for (size_t first = 0, end; first < table->rows; first = end) {
    end = wall_face_end(table, first);
    if (!find_face(table, first, end, &face)) continue;
    for (int j = -1; j <= 1; j++)
      for (int i = -1; i <= 1; i++) {
        const Vertex vertex = look_at(&face, camera, WALL_CP, i, j);
        range_include(&view.x, vertex.x);
        range_include(&view.y, vertex.y);
      }
  }
  return view;
}

static void plot_nearest(void *context, size_t pixel, const double values[CHANNELS]) {
  WallPixel *old = (WallPixel *)context + pixel;
  if (values[FACING] > 0 && (old->facing == 0 || values[NEARNESS] > old->nearness))
    *old = (WallPixel){values[VALUE], values[FACING], values[NEARNESS]};
}

static Vertex in_pixels(const Raster *raster, Vertex vertex) {
  raster_place(raster, vertex.x, vertex.y, &vertex);
  return vertex;
}

/* In depth too, since a face seen edge on still curves. */
static double distance(const Vertex *a, const Vertex *b) {
  return hypot(hypot(a->x - b->x, a->y - b->y), a->values[NEARNESS] - b->values[NEARNESS]);
}

static void fill_face(const Face *face, const Camera *camera, const Raster *raster,
                      WallQuantity quantity, const Brush *brush) {
  Vertex corner[SIDE_CORNERS], rows[2][MAX_DIVISIONS + 1];
  for (int c = 0; c < SIDE_CORNERS; c++)
    corner[c] = look_at(face, camera, WALL_CP, c & 1 ? 1 : -1, c & 2 ? 1 : -1);
  int divisions[SIDE_DIM];
  for (int c = 0; c < SIDE_DIM; c++) {
    const double longest =
        fmax(distance(&corner[0], &corner[1 << c]), distance(&corner[2 >> c], &corner[3])) *
        raster->width / range_length(raster->view.x);
    divisions[c] = (int)range_clamp((Range){2, MAX_DIVISIONS}, ceil(longest / SPACING));
  }
  for (int j = 0; j <= divisions[1]; j++) {
    Vertex *row = rows[j % 2], *below = rows[1 - j % 2];
    for (int i = 0; i <= divisions[0]; i++) {
      row[i] = in_pixels(raster, look_at(face, camera, quantity, 2.0 * i / divisions[0] - 1,
                                         2.0 * j / divisions[1] - 1));
      if (i == 0 || j == 0) continue;
      raster_triangle(raster, &below[i - 1], &below[i], &row[i - 1], brush);
      raster_triangle(raster, &below[i], &row[i], &row[i - 1], brush);
    }
  }
}

/* As raster_close_cracks. */
static void close_cracks(const Raster *raster, WallPixel *pixels) {
  const int width = raster->width;
  for (int y = 1; y + 1 < raster->height; y++)
    for (int x = 1; x + 1 < width; x++) {
      WallPixel *pixel = &pixels[(size_t)y * width + x];
      if (pixel->facing > 0) continue;
      if (pixel[-1].facing > 0 && pixel[1].facing > 0)
        *pixel = pixel[-1];
      else if (pixel[-width].facing > 0 && pixel[width].facing > 0)
        *pixel = pixel[-width];
    }
}

void wall_raster_fill(const WallTable *table, const Camera *camera, const Raster *raster,
                      WallQuantity quantity, WallPixel *pixels) {
  memset(pixels, 0, (size_t)raster->width * raster->height * sizeof *pixels);
  const Brush brush = {.plot = plot_nearest, .context = pixels};
  Face face = {0};
  for (size_t first = 0, end; first < table->rows; first = end) {
    end = wall_face_end(table, first);
    if (find_face(table, first, end, &face)) fill_face(&face, camera, raster, quantity, &brush);
  }
  close_cracks(raster, pixels);
}

/* Finds where the flow leaves a wall. Points run downstream on an upper surface, so attached flow
 * there has positive shear. */
#include "element/basis.h"
#include "element/quadrature.h"
#include "output/walls/surface.h"

#include <math.h>

/* One connected piece of a wall, whose faces all have the same number of points. */
typedef struct {
  const Surface *surface;
  const SurfaceFace *faces;
  int face_points, count;
} Piece;

static const WallPoint *point_at(const Piece *piece, int index) {
  index %= piece->count;
  return &piece->faces[index / piece->face_points].points[index % piece->face_points];
}

static double downstream(const Piece *piece, int index) {
  return along_axis(point_at(piece, index)->position, piece->surface->reference.drag_axis);
}

static double shear_on_face(const WallPoint *points, int count, const double *gauss, double along) {
  double weights[MAX_LINE_POINTS], shear = 0;
  lagrange_evaluate(count, gauss, along, weights, NULL);
  for (int p = 0; p < count; p++) shear += weights[p] * wall_shear(&points[p]);
  return shear;
}

/* x at the root between an attached point and the reversed one after it. Between two faces it is
 * the root of either's polynomial, or their joint if the sign jumps there. */
static double root_after(const Piece *piece, int attached) {
  const int n = piece->face_points;
  double gauss[MAX_LINE_POINTS], weights[MAX_LINE_POINTS], position[DIM];
  quadrature_gauss(n, gauss, weights);
  const int p = attached % n;
  const WallPoint *face = point_at(piece, attached - p);
  double low = gauss[p], high = p + 1 < n ? gauss[p + 1] : 1;
  if (p + 1 == n && shear_on_face(face, n, gauss, 1) > 0) {
    face = point_at(piece, attached + 1);
    low = -1;
    high = gauss[0];
  }
  for (int halving = 0; halving < 50; halving++) {
    const double middle = 0.5 * (low + high);
    *(shear_on_face(face, n, gauss, middle) > 0 ? &low : &high) = middle;
  }
  boundary_face_point(piece->surface->mesh, face->face, low, position);
  return position[0];
}

/* The exact shear is continuous, so its jumps between faces show its error. Where most are nearly
 * as large as the shear itself, its sign says nothing. A few large ones are corners. */
static bool shear_is_noise(const Piece *piece) {
  static const double ROUGH_JUMP = 0.5;
  enum { LEAST_JOINTS = 3 };
  const int n = piece->face_points, joints = piece->count / n - 1;
  double gauss[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
  quadrature_gauss(n, gauss, weights);
  int rough = 0;
  for (int j = 0; j < joints; j++) {
    const WallPoint *before = piece->faces[j].points, *after = piece->faces[j + 1].points;
    double mean = 0;
    for (int p = 0; p < n; p++)
      mean += 0.25 * weights[p] * (fabs(wall_shear(&before[p])) + fabs(wall_shear(&after[p])));
    const double jump = shear_on_face(before, n, gauss, 1) - shear_on_face(after, n, gauss, -1);
    rough += fabs(jump) > ROUGH_JUMP * mean;
  }
  return joints >= LEAST_JOINTS && 2 * rough > joints;
}

static double piece_separation(const Piece *piece) {
  const ForceScales *reference = &piece->surface->reference;
  double length = 0;
  int nose = 0;
  bool sheared = false; /* beyond the round-off of a fluid at rest */
  for (int i = 0; i < piece->count; i++) {
    const WallPoint *point = point_at(piece, i);
    length += point->area;
    sheared = sheared || fabs(wall_shear(point)) > 1e-12 * point->pressure;
    if (downstream(piece, i) < downstream(piece, nose)) nose = i;
  }
  if (!sheared || shear_is_noise(piece)) return NAN;
  /* An open piece that ends upstream may still start on the upper surface, at a split nose. */
  const bool closed = piece->faces[0].closed;
  if (!closed && nose >= piece->count - piece->face_points) nose = 0;
  int tail = nose;
  for (int i = nose; i < (closed ? nose + piece->count : piece->count); i++)
    if (downstream(piece, i) >= downstream(piece, tail)) tail = i;

  bool was_attached = false;
  for (int first = nose, end; first <= tail; first = end) {
    const bool reversed = wall_shear(point_at(piece, first)) < 0;
    double run = 0;
    for (end = first; end <= tail && (wall_shear(point_at(piece, end)) < 0) == reversed; end++)
      run += point_at(piece, end)->area;
    if (end - first < piece->face_points || run < 0.0025 * length) continue;
    const bool upper = along_axis(point_at(piece, first)->normal, reference->lift_axis) < 1e-9;
    if (reversed && was_attached && upper) return root_after(piece, first - 1) / reference->length;
    was_attached = !reversed;
  }
  return NAN;
}

double surface_separation(const Surface *surface) {
  double separation = NAN;
  for (int first = 0, end; first < surface->face_count; first = end) {
    const SurfaceFace *faces = surface->faces + first;
    bool uniform = faces->count <= MAX_LINE_POINTS;
    for (end = first; end < surface->face_count && surface->faces[end].part == faces->part; end++)
      uniform = uniform && surface->faces[end].count == faces->count;
    const Piece piece = {surface, faces, faces->count, (end - first) * faces->count};
    if (uniform) separation = fmin(separation, piece_separation(&piece));
  }
  return separation;
}

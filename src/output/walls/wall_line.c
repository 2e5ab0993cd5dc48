/* Points run downstream on an upper surface, so attached flow there has positive shear. */
#include "output/walls/wall_line.h"

#include "base/tuples.h"
#include "element/basis.h"
#include "element/quadrature.h"

static const LinePlace nowhere = {.stretch = -1};

LinePoint line_point(const ForceScales *reference, const WallPoint *point,
                     const double tangent[DIM]) {
  return (LinePoint){.shear = tuple_dot(point->friction, tangent),
                     .length = point->area,
                     .downstream = tuple_dot(point->position, reference->drag_axis),
                     .pressure = point->pressure,
                     .bearing = atan2(-tuple_dot(point->normal, reference->lift_axis),
                                      tuple_dot(point->normal, reference->drag_axis)),
                     .upper = tuple_dot(point->normal, reference->lift_axis) < 1e-9};
}

static const LinePoint *point_at(const WallLine *line, int index) {
  return &line->points[index % line->count];
}

static double downstream(const WallLine *line, int index) {
  return point_at(line, index)->downstream;
}

static double shear_on_face(const LinePoint *points, int count, const double *gauss, double along) {
  double weights[MAX_LINE_POINTS], shear = 0;
  lagrange_evaluate(count, gauss, along, weights, NULL);
  for (int p = 0; p < count; p++) shear += weights[p] * points[p].shear;
  return shear;
}

/* The root between an attached point and the reversed one after it. Between two faces it is
 * the root of either's polynomial, or their joint if the sign jumps there. */
static LinePlace root_after(const WallLine *line, int attached) {
  const int n = line->face_points;
  double gauss[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
  quadrature_gauss(n, gauss, weights);
  const int p = attached % n;
  const LinePoint *face = point_at(line, attached - p);
  double low = gauss[p], high = p + 1 < n ? gauss[p + 1] : 1;
  if (p + 1 == n && shear_on_face(face, n, gauss, 1) > 0) {
    face = point_at(line, attached + 1);
    low = -1;
    high = gauss[0];
  }
  for (int halving = 0; halving < 50; halving++) {
    const double middle = 0.5 * (low + high);
    *(shear_on_face(face, n, gauss, middle) > 0 ? &low : &high) = middle;
  }
  return (LinePlace){(int)(face - line->points) / n, low, false};
}

/* The exact shear is continuous, so its jumps between faces show its error. Where most are nearly
 * as large as the shear itself, its sign says nothing. A few large ones are corners. */
static bool shear_is_noise(const WallLine *line) {
  static const double ROUGH_JUMP = 0.5;
  enum { LEAST_JOINTS = 3 };
  const int n = line->face_points, joints = line->count / n - 1;
  double gauss[MAX_LINE_POINTS], weights[MAX_LINE_POINTS];
  quadrature_gauss(n, gauss, weights);
  int rough = 0;
  for (int j = 0; j < joints; j++) {
    const LinePoint *before = line->points + j * n, *after = before + n;
    double mean = 0;
    for (int p = 0; p < n; p++)
      mean += 0.25 * weights[p] * (fabs(before[p].shear) + fabs(after[p].shear));
    const double jump = shear_on_face(before, n, gauss, 1) - shear_on_face(after, n, gauss, -1);
    rough += fabs(jump) > ROUGH_JUMP * mean;
  }
  return joints >= LEAST_JOINTS && 2 * rough > joints;
}

/* Whether the wall turns away from the stream, with no sharp corner, between a point and `end`. It
 * looks as far as `reach`, and into the next face at least, so that a polygon turns too. */
static bool turns_away(const WallLine *line, int from, int end, double reach) {
  static const double LEAST_TURN = 1e-4, SHARP_TURN = M_PI / 3;
  const int step = end < from ? -1 : 1;
  double turn = 0;
  for (int i = from; i != end && (reach > 0 || step * (i - from) <= line->face_points); i += step) {
    const double change = point_at(line, i + step)->bearing - point_at(line, i)->bearing;
    if (fabs(remainder(change, 2 * M_PI)) > SHARP_TURN) return false;
    turn += step * remainder(change, 2 * M_PI);
    reach -= point_at(line, i)->length;
  }
  return turn > LEAST_TURN;
}

LinePlace wall_line_separation(const WallLine *line) {
  double length = 0;
  int nose = 0;
  bool sheared = false; /* beyond the round-off of a fluid at rest */
  for (int i = 0; i < line->count; i++) {
    const LinePoint *point = point_at(line, i);
    length += point->length;
    sheared = sheared || fabs(point->shear) > 1e-12 * point->pressure;
    if (downstream(line, i) < downstream(line, nose)) nose = i;
  }
  if (!sheared || shear_is_noise(line)) return nowhere;
  /* An open line that ends upstream may still start on the upper surface, at a split nose. */
  const bool closed = line->closed;
  if (!closed && nose >= line->count - line->face_points) nose = 0;
  int tail = nose;
  for (int i = nose; i < (closed ? nose + line->count : line->count); i++)
    if (downstream(line, i) >= downstream(line, tail)) tail = i;

  bool was_attached = false;
  for (int first = nose, end; first <= tail; first = end) {
    const bool reversed = point_at(line, first)->shear < 0;
    double run = 0;
    for (end = first; end <= tail && (point_at(line, end)->shear < 0) == reversed; end++)
      run += point_at(line, end)->length;
    if (end - first < line->face_points || run < 0.0025 * length) continue;
    if (reversed && was_attached && point_at(line, first)->upper) {
      LinePlace place = root_after(line, first - 1);
      place.rounded = turns_away(line, first - 1, nose, 0.05 * length) &&
                      turns_away(line, first, tail, 0.05 * length);
      return place;
    }
    was_attached = !reversed;
  }
  return nowhere;
}

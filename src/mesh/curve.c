#include "mesh/curve.h"

#include "element/basis.h"

static Coordinates combine(const Curve *curve, double along, bool derivative) {
  if (curve->order == 1) return times(derivative ? 0.5 : (along + 1) / 2, curve_chord(curve));
  double at[MAX_GEOMETRIC_ORDER + 1], weights[MAX_GEOMETRIC_ORDER + 1];
  for (int n = 0; n <= curve->order; n++) at[n] = (2.0 * n - curve->order) / curve->order;
  lagrange_evaluate(curve->order + 1, at, along, derivative ? NULL : weights,
                    derivative ? weights : NULL);
  Coordinates sum = {0};
  for (int n = 1; n <= curve->order; n++)
    sum = plus(sum, times(weights[n], minus(curve->node[n], curve->node[0])));
  return sum;
}

Coordinates curve_offset(const Curve *curve, double along) {
  return combine(curve, along, false);
}

Coordinates curve_point(const Curve *curve, double along) {
  return plus(curve->node[0], curve_offset(curve, along));
}

Coordinates curve_tangent(const Curve *curve, double along) {
  return combine(curve, along, true);
}

Curve curve_with_order(const Curve *curve, int order) {
  if (order == curve->order) return *curve;
  Curve result = {.order = order, .node = {curve->node[0]}};
  for (int n = 1; n < order; n++) result.node[n] = curve_point(curve, 2.0 * n / order - 1);
  result.node[order] = curve->node[curve->order];
  return result;
}

double curve_nearest(const Curve *curve, Coordinates point) {
  const Coordinates target = minus(point, curve->node[0]), chord = curve_chord(curve);
  if (curve->order == 1) return fmax(-1, fmin(1, 2 * dot(target, chord) / dot(chord, chord) - 1));
  const int samples = 4 * curve->order;
  double best = -1, least = INFINITY;
  for (int n = 0; n <= samples; n++) {
    const double along = 2.0 * n / samples - 1, gap = distance(curve_offset(curve, along), target);
    if (gap >= least) continue;
    least = gap;
    best = along;
  }
  /* Bisect for the foot of the perpendicular, which lies within one sample of the best. */
  double low = fmax(-1, best - 2.0 / samples), high = fmin(1, best + 2.0 / samples);
  for (int step = 0; step < 52; step++) {
    const double middle = (low + high) / 2;
    if (dot(minus(target, curve_offset(curve, middle)), curve_tangent(curve, middle)) > 0)
      low = middle;
    else
      high = middle;
  }
  return (low + high) / 2;
}

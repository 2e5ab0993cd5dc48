/* The surface of a quadrilateral side. */
#include "mesh/outline.h"
#include "mesh/solid/weights.h"

INLINE SidePlace place_of_order(int order, const Side *side, const double along[SIDE_DIM]) {
  const LineWeights first = line_weights(order, along[0]), second = line_weights(order, along[1]);
  SidePlace place = {0};
  for (int j = 0; j <= order; j++) {
    Coordinates offset = {0}, tangent = {0};
    for (int i = 0; i <= order; i++) {
      const Coordinates node = minus(side->node[j * (order + 1) + i], side->node[0]);
      offset = plus(offset, times(first.value[i], node));
      tangent = plus(tangent, times(first.slope[i], node));
    }
    place.offset = plus(place.offset, times(second.value[j], offset));
    place.tangent[0] = plus(place.tangent[0], times(second.value[j], tangent));
    place.tangent[1] = plus(place.tangent[1], times(second.slope[j], offset));
  }
  return place;
}

SidePlace side_place(const Side *side, const double along[SIDE_DIM]) {
  RETURN_FOR_ORDER(side->order, place_of_order, side, along)
}

static void node_coordinates(int order, int node, double along[SIDE_DIM]) {
  const int i = node % (order + 1), j = node / (order + 1);
  along[0] = 2.0 * i / order - 1;
  along[1] = 2.0 * j / order - 1;
}

Side side_with_order(const Side *side, int order) {
  if (order == side->order) return *side;
  Side result = {.order = order};
  for (int n = 0; n < side_nodes(&result); n++) {
    double along[SIDE_DIM];
    node_coordinates(order, n, along);
    const bool corner = fabs(along[0]) == 1 && fabs(along[1]) == 1;
    result.node[n] = corner ? side_corner(side, (along[0] > 0) + 2 * (along[1] > 0))
                            : side_position(side, along);
  }
  return result;
}

/* Gauss-Newton's step, which runs along an edge where it would leave the side. */
static void step_towards(const SidePlace *place, Coordinates target, const double along[SIDE_DIM],
                         double step[SIDE_DIM]) {
  const Coordinates *tangent = place->tangent, miss = minus(target, place->offset);
  const Coordinates normal = cross(tangent[0], tangent[1]);
  step[0] = dot(cross(miss, tangent[1]), normal) / dot(normal, normal);
  step[1] = dot(cross(tangent[0], miss), normal) / dot(normal, normal);
  bool leaves = !(dot(normal, normal) > 0);
  for (int c = 0; c < SIDE_DIM; c++) leaves |= fabs(along[c]) == 1 && step[c] * along[c] > 0;
  if (!leaves) return;
  double greatest_gain = 0;
  step[0] = step[1] = 0;
  for (int c = 0; c < SIDE_DIM; c++) {
    const double pull = dot(miss, tangent[c]), alone = pull / dot(tangent[c], tangent[c]);
    if ((fabs(along[c]) == 1 && pull * along[c] > 0) || !(pull * alone > greatest_gain)) continue;
    greatest_gain = pull * alone;
    step[c] = alone;
    step[1 - c] = 0;
  }
}

void side_nearest(const Side *side, Coordinates point, double along[SIDE_DIM]) {
  int nearest = 0;
  for (int n = 1; n < side_nodes(side); n++)
    if (distance(side->node[n], point) < distance(side->node[nearest], point)) nearest = n;
  node_coordinates(side->order, nearest, along);
  const Coordinates target = minus(point, side->node[0]);
  SidePlace place = side_place(side, along);
  /* From afar a curved side makes the steps overshoot, so they shrink until they gain. */
  double share = 1;
  for (int iteration = 0; iteration < 60; iteration++) {
    double step[SIDE_DIM], next[SIDE_DIM];
    step_towards(&place, target, along, step);
    if (!(share * (fabs(step[0]) + fabs(step[1])) > 1e-14)) return;
    for (int c = 0; c < SIDE_DIM; c++) next[c] = fmax(-1, fmin(1, along[c] + share * step[c]));
    const SidePlace trial = side_place(side, next);
    if (distance(trial.offset, target) >= distance(place.offset, target)) {
      share /= 4;
      continue;
    }
    place = trial;
    for (int c = 0; c < SIDE_DIM; c++) along[c] = next[c];
  }
}

static double extreme_distance(const Side *side, double (*choose)(double, double)) {
  double extreme = distance(side_corner(side, 0), side_corner(side, 1));
  for (int a = 2; a < FACE_CORNERS; a++)
    for (int b = 0; b < a; b++)
      extreme = choose(extreme, distance(side_corner(side, a), side_corner(side, b)));
  return extreme;
}

double side_length(const Side *side) {
  return extreme_distance(side, fmax);
}

double side_width(const Side *side) {
  return extreme_distance(side, fmin);
}

Coordinates side_area_vector(const Side *side) {
  return times(0.5, cross(minus(side_corner(side, 3), side_corner(side, 0)),
                          minus(side_corner(side, 2), side_corner(side, 1))));
}

/* The surface of a side. */
#include "element/triangle_lattice.h"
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

SidePlace triangle_place(int order, const Coordinates *nodes, const double along[SIDE_DIM],
                         double *weights) {
  double slopes[MAX_TRIANGLE_NODES][SIDE_DIM];
  triangle_lattice_evaluate(order, along, weights, slopes);
  SidePlace place = {0};
  for (int n = 1; n < face_modes(TRIANGULAR_FACE, order); n++) {
    const Coordinates node = minus(nodes[n], nodes[0]);
    place.offset = plus(place.offset, times(weights[n], node));
    for (int c = 0; c < SIDE_DIM; c++)
      place.tangent[c] = plus(place.tangent[c], times(slopes[n][c], node));
  }
  return place;
}

SidePlace side_place(const Side *side, const double along[SIDE_DIM]) {
  double weights[MAX_TRIANGLE_NODES];
  if (side->shape == TRIANGULAR_FACE)
    return triangle_place(side->order, side->node, along, weights);
  RETURN_FOR_ORDER(side->order, place_of_order, side, along)
}

static void node_coordinates(FaceShape shape, int order, int node, double along[SIDE_DIM]) {
  int at[SIDE_DIM];
  lattice_face_indices(shape, order, node, at);
  for (int c = 0; c < SIDE_DIM; c++) along[c] = 2.0 * at[c] / order - 1;
}

Side side_with_order(const Side *side, int order) {
  if (order == side->order) return *side;
  Side result = side_blank(side->shape, order);
  for (int n = 0; n < side_nodes(&result); n++) {
    double along[SIDE_DIM];
    node_coordinates(side->shape, order, n, along);
    const bool corner = fabs(along[0]) == 1 && fabs(along[1]) == 1;
    result.node[n] = corner ? side_corner(side, (along[0] > 0) + 2 * (along[1] > 0))
                            : side_position(side, along);
  }
  return result;
}

/* In a triangle's own coordinates, a place this near an edge is on it. */
static const double ON_EDGE = 1e-12;

/* The share of a step that stays in the triangle; 0 if it leaves at once. */
static double room_in_triangle(const double along[SIDE_DIM], const double step[SIDE_DIM]) {
  const double gap[3] = {1 + along[0], 1 + along[1], -along[0] - along[1]};
  const double closing[3] = {-step[0], -step[1], step[0] + step[1]};
  double room = 1;
  for (int e = 0; e < 3; e++)
    if (closing[e] > 0) room = gap[e] < ON_EDGE ? 0 : fmin(room, gap[e] / closing[e]);
  return room;
}

static bool leaves(FaceShape shape, const double along[SIDE_DIM], const double step[SIDE_DIM]) {
  if (shape == TRIANGULAR_FACE) return room_in_triangle(along, step) == 0;
  for (int c = 0; c < SIDE_DIM; c++)
    if (fabs(along[c]) == 1 && step[c] * along[c] > 0) return true;
  return false;
}

/* Gauss-Newton's step, which runs along an edge where it would leave the side. */
static void step_towards(FaceShape shape, const SidePlace *place, Coordinates target,
                         const double along[SIDE_DIM], double step[SIDE_DIM]) {
  static const double EDGE_WAYS[3][SIDE_DIM] = {{1, 0}, {0, 1}, {1, -1}};
  const Coordinates *tangent = place->tangent, miss = minus(target, place->offset);
  const Coordinates normal = cross(tangent[0], tangent[1]);
  step[0] = dot(cross(miss, tangent[1]), normal) / dot(normal, normal);
  step[1] = dot(cross(tangent[0], miss), normal) / dot(normal, normal);
  if (dot(normal, normal) > 0 && !leaves(shape, along, step)) return;
  double greatest_gain = 0;
  step[0] = step[1] = 0;
  for (int w = 0; w < (shape == SQUARE_FACE ? 2 : 3); w++) {
    const double *way = EDGE_WAYS[w];
    const Coordinates heading = plus(times(way[0], tangent[0]), times(way[1], tangent[1]));
    const double pull = dot(miss, heading), length = pull / dot(heading, heading);
    const double alone[SIDE_DIM] = {length * way[0], length * way[1]};
    if (!(pull * length > greatest_gain) || leaves(shape, along, alone)) continue;
    greatest_gain = pull * length;
    for (int c = 0; c < SIDE_DIM; c++) step[c] = alone[c];
  }
}

void side_nearest(const Side *side, Coordinates point, double along[SIDE_DIM]) {
  int nearest = 0;
  for (int n = 1; n < side_nodes(side); n++)
    if (distance(side->node[n], point) < distance(side->node[nearest], point)) nearest = n;
  node_coordinates(side->shape, side->order, nearest, along);
  const Coordinates target = minus(point, side->node[0]);
  SidePlace place = side_place(side, along);
  /* From afar a curved side makes the steps overshoot, so they shrink until they gain. */
  double share = 1;
  for (int iteration = 0; iteration < 60; iteration++) {
    double step[SIDE_DIM], next[SIDE_DIM];
    step_towards(side->shape, &place, target, along, step);
    if (!(share * (fabs(step[0]) + fabs(step[1])) > 1e-14)) return;
    const double taken =
        side->shape == SQUARE_FACE ? share : fmin(share, room_in_triangle(along, step));
    for (int c = 0; c < SIDE_DIM; c++) next[c] = fmax(-1, fmin(1, along[c] + taken * step[c]));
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
  for (int a = 2; a < side_corners(side); a++)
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
  if (side->shape == TRIANGULAR_FACE)
    return times(0.5, cross(minus(side_corner(side, 1), side->node[0]),
                            minus(side_corner(side, 2), side->node[0])));
  return times(0.5, cross(minus(side_corner(side, 3), side_corner(side, 0)),
                          minus(side_corner(side, 2), side_corner(side, 1))));
}

int side_with_vertices(Shape shape, int first, int second, int except) {
  for (int side = 0; side < shape_sides(shape); side++) {
    int held = 0;
    for (int c = 0; side != except && c < face_corners(shape_side_shape(shape, side)); c++) {
      const int vertex = shape_side_vertex(shape, side, c);
      held += vertex == first || vertex == second;
    }
    if (held == 2) return side;
  }
  return -1;
}

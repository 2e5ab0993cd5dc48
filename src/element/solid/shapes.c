#include "element/shape.h"

#include "base/tuples.h"
#include "element/lattice.h"

static const signed char SIDE_VERTEX[SHAPES][MAX_SIDES][SIDE_CORNERS] = {
    [HEXAHEDRON] =
        {{0, 2, 4, 6}, {1, 3, 5, 7}, {0, 1, 4, 5}, {2, 3, 6, 7}, {0, 1, 2, 3}, {4, 5, 6, 7}},
    [PRISM] = {{0, 1, 2}, {3, 4, 5}, {0, 1, 3, 4}, {0, 2, 3, 5}, {1, 2, 4, 5}},
    [PYRAMID] = {{0, 1, 2, 3}, {0, 1, 4}, {0, 2, 4}, {1, 3, 4}, {2, 3, 4}},
    [TETRAHEDRON] = {{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}}};

/* The corner of the cube at each vertex; bit d says whether coordinate d is 1. */
static const signed char CUBE_CORNER[SHAPES][MAX_VERTICES] = {
    [HEXAHEDRON] = {0, 1, 2, 3, 4, 5, 6, 7},
    [PRISM] = {0, 1, 2, 4, 5, 6},
    [PYRAMID] = {0, 1, 2, 3, 4},
    [TETRAHEDRON] = {0, 1, 2, 4}};

static const double CENTRE[SHAPES][DIM] = {[PRISM] = {-1.0 / 3, -1.0 / 3, 0},
                                           [PYRAMID] = {-0.25, -0.25, -0.5},
                                           [TETRAHEDRON] = {-0.5, -0.5, -0.5}};

void shape_vertex(Shape shape, int vertex, double reference[DIM]) {
  for (int d = 0; d < DIM; d++) reference[d] = CUBE_CORNER[shape][vertex] >> d & 1 ? 1 : -1;
}

int shape_side_vertex(Shape shape, int side, int corner) {
  return SIDE_VERTEX[shape][side][corner];
}

void shape_centre(Shape shape, double reference[DIM]) {
  for (int d = 0; d < DIM; d++) reference[d] = CENTRE[shape][d];
}

static void find_tangents(Shape shape, int side, double origin[DIM],
                          double tangent[SIDE_DIM][DIM]) {
  shape_vertex(shape, SIDE_VERTEX[shape][side][0], origin);
  for (int c = 0; c < SIDE_DIM; c++) {
    shape_vertex(shape, SIDE_VERTEX[shape][side][1 + c], tangent[c]);
    for (int d = 0; d < DIM; d++) tangent[c][d] = (tangent[c][d] - origin[d]) / 2;
  }
}

void shape_side_point(Shape shape, int side, const double along[SIDE_DIM], double reference[DIM]) {
  double tangent[SIDE_DIM][DIM];
  find_tangents(shape, side, reference, tangent);
  for (int d = 0; d < DIM; d++) {
    reference[d] = (reference[d] + tangent[0][d] + tangent[1][d]) +
                   (along[0] * tangent[0][d] + along[1] * tangent[1][d]);
  }
}

SideFrame shape_side_frame(Shape shape, int side) {
  SideFrame frame;
  double origin[DIM];
  find_tangents(shape, side, origin, frame.tangent);
  tuple_cross(frame.tangent[0], frame.tangent[1], frame.normal);
  const bool inward = tuple_dot(frame.normal, origin) < tuple_dot(frame.normal, CENTRE[shape]);
  for (int d = 0; d < DIM && inward; d++) frame.normal[d] = -frame.normal[d];
  return frame;
}

int shape_side_axis(Shape shape, int side) {
  if (shape == HEXAHEDRON) return side / 2;
  const SideFrame frame = shape_side_frame(shape, side);
  int axis = 0;
  while (axis < DIM - 1 && frame.normal[axis] == 0) axis++;
  return axis;
}

double shape_distance_outside(Shape shape, const double reference[DIM]) {
  const double r = reference[0], s = reference[1], t = reference[2];
  if (isnan(r) || isnan(s) || isnan(t)) return INFINITY;
  const double below = -1 - fmin(r, fmin(s, t));
  if (shape == HEXAHEDRON) return fmax(below, fmax(r, fmax(s, t)) - 1);
  if (shape == PRISM) return fmax(below, fmax(t - 1, (r + s) * M_SQRT1_2));
  return fmax(below, shape == PYRAMID ? (fmax(r, s) + t) * M_SQRT1_2 : (r + s + t + 1) / sqrt(3));
}

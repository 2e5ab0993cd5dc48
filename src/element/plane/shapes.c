#include "element/shape.h"

#include <math.h>

static const double VERTEX[SHAPES][MAX_SIDES][DIM] = {
    [TRIANGLE] = {{-1, -1}, {1, -1}, {-1, 1}},
    [QUADRILATERAL] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}},
};

void shape_edge_point(Shape shape, int side, double along, double reference[DIM]) {
  const double *from = VERTEX[shape][side], *to = VERTEX[shape][(side + 1) % shape_sides(shape)];
  for (int d = 0; d < DIM; d++)
    reference[d] = (from[d] + to[d]) / 2 + along * (to[d] - from[d]) / 2;
}

void shape_side_point(Shape shape, int side, const double along[SIDE_DIM], double reference[DIM]) {
  shape_edge_point(shape, side, along[0], reference);
}

SideFrame shape_side_frame(Shape shape, int side) {
  const double *from = VERTEX[shape][side], *to = VERTEX[shape][(side + 1) % shape_sides(shape)];
  const double r = (to[0] - from[0]) / 2, s = (to[1] - from[1]) / 2;
  return (SideFrame){{{r, s}}, {s, -r}};
}

void shape_vertex(Shape shape, int vertex, double reference[DIM]) {
  for (int d = 0; d < DIM; d++) reference[d] = VERTEX[shape][vertex][d];
}

void shape_centre(Shape shape, double reference[DIM]) {
  for (int d = 0; d < DIM; d++) reference[d] = shape == TRIANGLE ? -1.0 / 3 : 0;
}

double shape_distance_outside(Shape shape, const double reference[DIM]) {
  const double r = reference[0], s = reference[1];
  if (isnan(r) || isnan(s)) return INFINITY;
  if (shape == QUADRILATERAL) return fmax(fabs(r), fabs(s)) - 1;
  return fmax(-1 - fmin(r, s), (r + s) * M_SQRT1_2);
}

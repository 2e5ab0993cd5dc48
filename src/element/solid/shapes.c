#include "element/shape.h"

#include "element/lattice.h"

#include <math.h>

void shape_vertex(Shape shape, int vertex, double reference[DIM]) {
  lattice_point(shape, 1, vertex, reference);
}

int shape_side_vertex(Shape shape, int side, int corner) {
  return lattice_side_node(shape, 1, side, corner);
}

void shape_centre(Shape shape, double reference[DIM]) {
  (void)shape;
  for (int d = 0; d < DIM; d++) reference[d] = 0;
}

void shape_side_point(Shape shape, int side, const double along[SIDE_DIM], double reference[DIM]) {
  reference[shape_side_axis(shape, side)] = shape_side_is_upper(side) ? 1 : -1;
  for (int c = 0; c < SIDE_DIM; c++) reference[shape_axis_along(side, c)] = along[c];
}

SideFrame shape_side_frame(Shape shape, int side) {
  SideFrame frame = {0};
  frame.normal[shape_side_axis(shape, side)] = shape_side_is_upper(side) ? 1 : -1;
  for (int c = 0; c < SIDE_DIM; c++) frame.tangent[c][shape_axis_along(side, c)] = 1;
  return frame;
}

double shape_distance_outside(Shape shape, const double reference[DIM]) {
  (void)shape;
  double farthest = 0;
  for (int d = 0; d < DIM; d++) {
    if (isnan(reference[d])) return INFINITY;
    farthest = fmax(farthest, fabs(reference[d]));
  }
  return farthest - 1;
}

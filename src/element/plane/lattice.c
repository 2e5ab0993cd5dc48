#include "element/lattice.h"

#include "element/basis.h"
#include "element/triangle_lattice.h"

static int row_length(Shape shape, int order, int j) {
  return shape == TRIANGLE ? order + 1 - j : order + 1;
}

static double coordinate(int order, int i) {
  return (double)(2 * i - order) / order;
}

int lattice_index(Shape shape, int order, int i, int j) {
  return j * (order + 1) + i - (shape == TRIANGLE ? j * (j - 1) / 2 : 0);
}

void lattice_point(Shape shape, int order, int node, double reference[DIM]) {
  int j = 0;
  while (j < order && node >= row_length(shape, order, j)) node -= row_length(shape, order, j++);
  reference[0] = coordinate(order, node);
  reference[1] = coordinate(order, j);
}

int lattice_side_node(Shape shape, int order, int side, int position) {
  const int back = order - position;
  if (side == 0) return position;
  if (side == shape_sides(shape) - 1) return lattice_index(shape, order, 0, back);
  if (side == 1) return lattice_index(shape, order, shape == TRIANGLE ? back : order, position);
  return lattice_index(shape, order, back, order);
}

void lattice_evaluate(Shape shape, int order, const double reference[DIM], double *values,
                      double (*gradients)[DIM]) {
  if (shape == TRIANGLE) {
    triangle_lattice_evaluate(order, reference, values, gradients);
    return;
  }
  double nodes[MAX_ORDER + 1] = {0};
  for (int i = 0; i <= order; i++) nodes[i] = coordinate(order, i);
  lagrange_product_evaluate(order + 1, nodes, reference, values, gradients);
}

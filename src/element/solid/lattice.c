#include "element/lattice.h"

#include "element/basis.h"

static double coordinate(int order, int i) {
  return (double)(2 * i - order) / order;
}

int lattice_index(Shape shape, int order, int i, int j, int k) {
  (void)shape;
  return (k * (order + 1) + j) * (order + 1) + i;
}

void lattice_point(Shape shape, int order, int node, double reference[DIM]) {
  (void)shape;
  for (int d = 0; d < DIM; d++, node /= order + 1)
    reference[d] = coordinate(order, node % (order + 1));
}

int lattice_side_node(Shape shape, int order, int side, int position) {
  int at[DIM] = {0};
  at[shape_side_axis(shape, side)] = shape_side_is_upper(side) ? order : 0;
  at[shape_axis_along(side, 0)] = position % (order + 1);
  at[shape_axis_along(side, 1)] = position / (order + 1);
  return lattice_index(shape, order, at[0], at[1], at[2]);
}

void lattice_evaluate(Shape shape, int order, const double reference[DIM], double *values,
                      double (*gradients)[DIM]) {
  (void)shape;
  double nodes[MAX_ORDER + 1] = {0};
  for (int i = 0; i <= order; i++) nodes[i] = coordinate(order, i);
  lagrange_product_evaluate(order + 1, nodes, reference, values, gradients);
}

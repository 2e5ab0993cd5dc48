#include "element/basis.h"

#include "element/lattice.h"
#include "element/quadrature.h"

#include <stddef.h>

Basis basis_make(Shape shape, int order) {
  Basis basis = {.shape = shape, .order = order, .modes = shape_modes(shape, order)};
  quadrature_gauss(order + 1, basis.node, basis.node_weight);
  return basis;
}

void lagrange_evaluate(int count, const double *nodes, double x, double *values,
                       double *derivatives) {
  for (int i = 0; i < count; i++) {
    double product = 1, slope = 0, at_node = 1;
    for (int j = 0; j < count; j++) {
      if (j == i) continue;
      slope = slope * (x - nodes[j]) + product;
      product *= x - nodes[j];
      at_node *= nodes[i] - nodes[j];
    }
    if (values) values[i] = product / at_node;
    if (derivatives) derivatives[i] = slope / at_node;
  }
}

void lagrange_product_evaluate(int count, const double *nodes, const double reference[DIM],
                               double *values, double (*gradients)[DIM]) {
  double line[DIM][MAX_ORDER + 1], slope[DIM][MAX_ORDER + 1];
  for (int d = 0; d < DIM; d++) lagrange_evaluate(count, nodes, reference[d], line[d], slope[d]);
  for (int row = 0; row < ON_SIDE(count); row++) {
    const int j = row % count;
    const double depth = DIM == 2 ? 1 : line[DIM - 1][row / count];
    const double across = line[1][j] * depth;
    for (int i = 0; values && i < count; i++) values[row * count + i] = line[0][i] * across;
    for (int i = 0; gradients && i < count; i++) {
      double *gradient = gradients[row * count + i];
      gradient[0] = slope[0][i] * across;
      gradient[1] = line[0][i] * (slope[1][j] * depth);
      if (DIM == 3) gradient[DIM - 1] = line[0][i] * (line[1][j] * slope[DIM - 1][row / count]);
    }
  }
}

NodeLine basis_node_line(int nodes, int side, int node) {
  const int stride[] = {1, nodes, nodes * nodes};
  const int across = stride[shape_side_axis(PRODUCT_SHAPE, side)];
  const int end = lattice_side_node(PRODUCT_SHAPE, nodes - 1, side, node);
  const int step = shape_side_is_upper(side) ? across : -across;
  return (NodeLine){end - (nodes - 1) * step, step};
}

void basis_combine(const Basis *basis, const double reference[DIM], const double *coefficients,
                   int count, double *values) {
  double modes[MAX_MODES];
  basis_evaluate(basis, reference, modes, NULL);
  for (int v = 0; v < count; v++) {
    values[v] = 0;
    for (int m = 0; m < basis->modes; m++)
      values[v] += coefficients[v * basis->modes + m] * modes[m];
  }
}

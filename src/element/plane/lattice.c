#include "element/lattice.h"

#include "element/basis.h"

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

/* Silvester's polynomials: number m is 1 where the barycentric coordinate is m / order, and 0 on
 * the lattice lines below. */
static void silvester(int order, double barycentric, double *values, double *derivatives) {
  values[0] = 1;
  derivatives[0] = 0;
  for (int m = 1; m <= order; m++) {
    const double factor = order * barycentric - (m - 1), share = 1.0 / m;
    values[m] = values[m - 1] * factor * share;
    derivatives[m] = (derivatives[m - 1] * factor + values[m - 1] * order) * share;
  }
}

static void triangle_evaluate(int order, const double reference[DIM], double *values,
                              double (*gradients)[DIM]) {
  const double r = reference[0], s = reference[1];
  const double barycentric[3] = {(1 + r) / 2, (1 + s) / 2, -(r + s) / 2};
  double f[3][MAX_ORDER + 1], slope[3][MAX_ORDER + 1];
  for (int b = 0; b < 3; b++) silvester(order, barycentric[b], f[b], slope[b]);
  for (int j = 0; j <= order; j++)
    for (int i = 0; i + j <= order; i++) {
      const int k = order - i - j, node = lattice_index(TRIANGLE, order, i, j);
      if (values) values[node] = f[0][i] * f[1][j] * f[2][k];
      if (!gradients) continue;
      gradients[node][0] = f[1][j] * (slope[0][i] * f[2][k] - f[0][i] * slope[2][k]) / 2;
      gradients[node][1] = f[0][i] * (slope[1][j] * f[2][k] - f[1][j] * slope[2][k]) / 2;
    }
}

void lattice_evaluate(Shape shape, int order, const double reference[DIM], double *values,
                      double (*gradients)[DIM]) {
  if (shape == TRIANGLE) {
    triangle_evaluate(order, reference, values, gradients);
    return;
  }
  double nodes[MAX_ORDER + 1] = {0};
  for (int i = 0; i <= order; i++) nodes[i] = coordinate(order, i);
  lagrange_product_evaluate(order + 1, nodes, reference, values, gradients);
}

#include "element/solid/lattice.h"

#include "element/basis.h"
#include "element/triangle.h"
#include "element/triangle_lattice.h"

#include <math.h>

enum { MAX_ROW = MAX_ORDER + 1 };

static double coordinate(int order, int i) {
  return (double)(2 * i - order) / order;
}

/* Each level is a square or triangular lattice, whose order falls towards an apex. */
static int level_order(Shape shape, int order, int k) {
  return shape == HEXAHEDRON || shape == PRISM ? order : order - k;
}

static int level_start(Shape shape, int order, int k) {
  if (shape == HEXAHEDRON || shape == PRISM)
    return k * face_modes(shape_side_shape(shape, 0), order);
  return shape_modes(shape, order) - shape_modes(shape, order - k);
}

int lattice_index(Shape shape, int order, int i, int j, int k) {
  const int missing = shape_side_shape(shape, 0) == TRIANGULAR_FACE ? j * (j - 1) / 2 : 0;
  return level_start(shape, order, k) + j * (level_order(shape, order, k) + 1) - missing + i;
}

void lattice_indices(Shape shape, int order, int node, int at[DIM]) {
  const FaceShape face = shape_side_shape(shape, 0);
  int k = 0;
  while (k < order && node >= face_modes(face, level_order(shape, order, k)))
    node -= face_modes(face, level_order(shape, order, k++));
  lattice_face_indices(face, level_order(shape, order, k), node, at);
  at[2] = k;
}

void lattice_point(Shape shape, int order, int node, double reference[DIM]) {
  int at[DIM];
  lattice_indices(shape, order, node, at);
  for (int d = 0; d < DIM; d++) reference[d] = coordinate(order, at[d]);
}

int lattice_side_node(Shape shape, int order, int side, int position) {
  int along[SIDE_DIM], at[DIM] = {0};
  lattice_face_indices(shape_side_shape(shape, side), order, position, along);
  if (shape == HEXAHEDRON) {
    at[side / 2] = shape_side_is_upper(side) ? order : 0;
    for (int c = 0; c < SIDE_DIM; c++) at[shape_axis_along(side, c)] = along[c];
  }
  const int share[3] = {order - along[0] - along[1], along[0], along[1]};
  for (int c = 0; c < 3 && shape != HEXAHEDRON; c++) {
    int corner[DIM];
    lattice_indices(shape, 1, shape_side_vertex(shape, side, c), corner);
    for (int d = 0; d < DIM; d++) at[d] += share[c] * corner[d];
  }
  return lattice_index(shape, order, at[0], at[1], at[2]);
}

/* A function's gradient, and then its value. */
enum { VALUE = DIM, JET };
typedef double Jet[JET];

static void store(const Jet jet, int node, double *values, double (*gradients)[DIM]) {
  if (values) values[node] = jet[VALUE];
  for (int d = 0; gradients && d < DIM; d++) gradients[node][d] = jet[d];
}

/* Polynomials of a coordinate that runs from 0 to 1. */
typedef struct {
  double value[MAX_ROW], slope[MAX_ROW];
} Row;

static void lagrange_row(int order, double x, Row *row) {
  Row up, down;
  silvester(order, x, up.value, up.slope);
  silvester(order, 1 - x, down.value, down.slope);
  for (int i = 0; i <= order; i++) {
    row->value[i] = up.value[i] * down.value[order - i];
    row->slope[i] = up.slope[i] * down.value[order - i] - up.value[i] * down.slope[order - i];
  }
}

static void prism_evaluate(int order, const double reference[DIM], double *values,
                           double (*gradients)[DIM]) {
  const int count = triangle_modes(order);
  double flat[MAX_TRIANGLE_MODES], slope[MAX_TRIANGLE_MODES][2];
  Row line;
  triangle_lattice_evaluate(order, reference, flat, slope);
  lagrange_row(order, (1 + reference[2]) / 2, &line);
  for (int k = 0; k <= order; k++)
    for (int n = 0; n < count; n++)
      store((Jet){slope[n][0] * line.value[k], slope[n][1] * line.value[k],
                  flat[n] * line.slope[k] / 2, flat[n] * line.value[k]},
            k * count + n, values, gradients);
}

static void tetrahedron_evaluate(int order, const double reference[DIM], double *values,
                                 double (*gradients)[DIM]) {
  Row f[DIM], rest;
  for (int d = 0; d < DIM; d++) silvester(order, (1 + reference[d]) / 2, f[d].value, f[d].slope);
  silvester(order, -(1 + reference[0] + reference[1] + reference[2]) / 2, rest.value, rest.slope);
  for (int k = 0, node = 0; k <= order; k++)
    for (int j = 0; j + k <= order; j++)
      for (int i = 0; i + j + k <= order; i++) {
        const double x = f[0].value[i], y = f[1].value[j], z = f[2].value[k];
        const double w = rest.value[order - i - j - k];
        const double fall = x * y * z * rest.slope[order - i - j - k];
        store((Jet){(f[0].slope[i] * y * z * w - fall) / 2, (x * f[1].slope[j] * z * w - fall) / 2,
                    (x * y * f[2].slope[k] * w - fall) / 2, x * y * z * w},
              node++, values, gradients);
      }
}

/* A place in the pyramid: its height, and its two shares of the width of the section there. */
typedef struct {
  double height, share[2];
} PyramidPlace;

static double power(double base, int exponent) {
  double product = 1;
  while (exponent-- > 0) product *= base;
  return product;
}

/* Functions of the pyramid's space that are Lagrange's on level k and vanish on the levels below:
 * those of the level's square, times a power of the width and Silvester's polynomial of the height.
 */
static void pyramid_level(int order, int k, PyramidPlace place, Jet *jets) {
  const int own = order - k;
  const double width = 1 - place.height, a = place.share[0], b = place.share[1];
  Row first, second, rise;
  lagrange_row(own, a, &first);
  lagrange_row(own, b, &second);
  silvester(order, place.height, rise.value, rise.slope);
  const double scale = own > 0 ? (double)order / own : 0;
  const double taper = power(scale * width, own);
  const double across = rise.value[k] * scale * power(scale * width, own - 1);
  for (int j = 0; j <= own; j++)
    for (int i = 0; i <= own; i++, jets++) {
      const double flat = first.value[i] * second.value[j];
      const double by_a = first.slope[i] * second.value[j], by_b = first.value[i] * second.slope[j];
      (*jets)[0] = across * by_a / 2;
      (*jets)[1] = across * by_b / 2;
      (*jets)[2] = (across * (a * by_a + b * by_b - own * flat) + rise.slope[k] * taper * flat) / 2;
      (*jets)[VALUE] = rise.value[k] * taper * flat;
    }
}

/* Makes the functions of level k vanish on a higher one, with that level's finished functions. */
static void clear_level(int order, int k, int higher, Jet *restrict jets, Jet *restrict finished) {
  const int own = order - k, other = order - higher;
  Row at_node[MAX_ROW], rise;
  for (int p = 0; p <= other; p++) lagrange_row(own, (double)p / other, &at_node[p]);
  silvester(order, (double)higher / order, rise.value, rise.slope);
  const double size = rise.value[k] * power((double)other / own, own);
  for (int q = 0; q <= other; q++)
    for (int i = 0; i <= own; i++) {
      Jet sum = {0};
      for (int p = 0; p <= other; p++)
        for (int c = 0; c < JET; c++)
          sum[c] += at_node[p].value[i] * finished[q * (other + 1) + p][c];
      for (int j = 0; j <= own; j++)
        for (int c = 0; c < JET; c++)
          jets[j * (own + 1) + i][c] -= size * at_node[q].value[j] * sum[c];
    }
}

/* The gradient at the apex depends on the way there, and is taken along the middle. */
static void pyramid_evaluate(int order, const double reference[DIM], double *values,
                             double (*gradients)[DIM]) {
  enum { MAX_NODES = MAX_TRIANGLE_MODES * (2 * MAX_ORDER + 3) / 3 };
  const double width = 1 - reference[2];
  PyramidPlace place = {(1 + reference[2]) / 2, {0.5, 0.5}};
  for (int c = 0; c < 2 && fabs(width) > 1e-14; c++) place.share[c] = (1 + reference[c]) / width;
  Jet jets[MAX_NODES];
  for (int k = order; k >= 0; k--) {
    const int first = level_start(PYRAMID, order, k);
    pyramid_level(order, k, place, jets + first);
    for (int higher = k + 1; higher < order; higher++)
      clear_level(order, k, higher, jets + first, jets + level_start(PYRAMID, order, higher));
    for (int n = first; n < first + ON_SIDE(order - k + 1); n++)
      store(jets[n], n, values, gradients);
  }
}

void lattice_evaluate(Shape shape, int order, const double reference[DIM], double *values,
                      double (*gradients)[DIM]) {
  if (shape == PRISM) prism_evaluate(order, reference, values, gradients);
  if (shape == PYRAMID) pyramid_evaluate(order, reference, values, gradients);
  if (shape == TETRAHEDRON) tetrahedron_evaluate(order, reference, values, gradients);
  if (shape != HEXAHEDRON) return;
  double nodes[MAX_ROW] = {0};
  for (int i = 0; i <= order; i++) nodes[i] = coordinate(order, i);
  lagrange_product_evaluate(order + 1, nodes, reference, values, gradients);
}

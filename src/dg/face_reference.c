#include "dg/face_reference.h"

#include "dg/kernels/kernels.h"
#include "element/triangle.h"
#include "linear/dense.h"

#include <math.h>

/* A Lagrange polynomial's value, and then its derivatives. */
typedef struct {
  double part[1 + SIDE_DIM];
} Sloped;

static void product_lagrange(int order, const double where[SIDE_DIM], Sloped *of_node) {
  const Basis basis = basis_make(PRODUCT_SHAPE, order);
  double value[SIDE_DIM][MAX_NODES], slope[SIDE_DIM][MAX_NODES];
  for (int c = 0; c < SIDE_DIM; c++)
    lagrange_evaluate(order + 1, basis.node, where[c], value[c], slope[c]);
  for (int n = 0; n < ON_SIDE(order + 1); n++) {
    for (int part = 0; part <= SIDE_DIM; part++) {
      of_node[n].part[part] = 1;
      for (int c = 0, rest = n; c < SIDE_DIM; c++, rest /= order + 1)
        of_node[n].part[part] *= (part == 1 + c ? slope : value)[c][rest % (order + 1)];
    }
  }
}

static void triangle_lagrange(const FaceReference *face, int order, const double where[SIDE_DIM],
                              Sloped *of_node) {
  double value[MAX_TRIANGLE_MODES], gradient[MAX_TRIANGLE_MODES][2];
  triangle_basis(order, (double[2]){where[0], where[SIDE_DIM - 1]}, value, gradient);
  for (int n = 0; n < face->nodes; n++) {
    of_node[n] = (Sloped){0};
    for (int m = 0; m < face->nodes; m++) {
      const double coefficient = face->to_modes[n * face->nodes + m];
      of_node[n].part[0] += coefficient * value[m];
      for (int c = 0; c < SIDE_DIM; c++) of_node[n].part[1 + c] += coefficient * gradient[m][c];
    }
  }
}

static StrakeStatus place_triangle_nodes(Arena *arena, int order, FaceReference *face,
                                         StrakeError *error) {
  const int count = face->nodes;
  double nodes[MAX_TRIANGLE_MODES][2], work[MAX_TRIANGLE_MODES * MAX_TRIANGLE_MODES];
  int pivots[MAX_TRIANGLE_MODES];
  ALLOCATE(arena, face->to_modes, count * count, error);
  triangle_nodes(order, nodes);
  for (int n = 0; n < count; n++) {
    double value[MAX_TRIANGLE_MODES];
    triangle_basis(order, nodes[n], value, NULL);
    for (int m = 0; m < count; m++) face->to_modes[m * count + n] = value[m];
    for (int c = 0; c < SIDE_DIM; c++) face->at_nodes.point[n][c] = nodes[n][c];
  }
  REQUIRE(dense_invert(count, face->to_modes, work, pivots), error, STRAKE_FAILURE,
          "the nodes of a triangle do not determine a polynomial of order %d", order);
  face->at_nodes.count = count;
  /* The first mode is 1 / sqrt(2), and the others have no mean. */
  for (int n = 0; n < count; n++) face->at_nodes.weight[n] = M_SQRT2 * face->to_modes[n * count];
  return STRAKE_OK;
}

static StrakeStatus tabulate(Arena *arena, int order, FaceReference *face, StrakeError *error) {
  for (int part = 0; part <= SIDE_DIM; part++)
    ALLOCATE(arena, face->at_points[part], face->nodes * face->points, error);
  for (int p = 0; p < face->points; p++) {
    Sloped of_node[MAX_SIDE_NODES] = {0};
    if (face->shape == PRODUCT_FACE) {
      product_lagrange(order, face->rule.point[p], of_node);
    } else {
      triangle_lagrange(face, order, face->rule.point[p], of_node);
    }
    for (int n = 0; n < face->nodes; n++) {
      for (int part = 0; part <= SIDE_DIM; part++)
        face->at_points[part][n * face->points + p] = of_node[n].part[part];
    }
  }
  return STRAKE_OK;
}

StrakeStatus face_reference_create(Arena *arena, FaceShape shape, int order, int degree,
                                   FaceReference *face, StrakeError *error) {
  face->shape = shape;
  face->nodes = face_modes(shape, order);
  face->block_size = VARIABLES * face->nodes;
  face->area = shape == PRODUCT_FACE ? ON_SIDE(2) : 2;
  quadrature_for_face(shape, degree, &face->rule);
  face->points = face->rule.count;
  line_make(order, degree, &face->line);
  for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
    for (int n = 0; n < face->nodes && orientation_suits(shape, orientation); n++)
      face->oriented[orientation][n] = (uint8_t)orient_index(shape, orientation, order + 1, n);
  }
  if (shape == PRODUCT_FACE) {
    quadrature_for_side(order + 1, &face->at_nodes);
    face->kernels = tensor_kernels(&face->line).side;
    return tabulate(arena, order, face, error);
  }
  TRY(place_triangle_nodes(arena, order, face, error));
  TRY(tabulate(arena, order, face, error));
  return dense_side_kernels_prepare(arena, face, error);
}

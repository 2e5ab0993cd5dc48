#include "dg/reference.h"

#include "base/tuples.h"
#include "dg/kernels/kernels.h"

#include <math.h>
#include <string.h>

void reference_side_basis(const Reference *reference, int side, int node, double *values,
                          double *across) {
  const int axis = shape_side_axis(reference->shape, side);
  double where[DIM], gradient[MAX_MODES][DIM];
  shape_side_point(reference->shape, side, reference->face[side]->at_nodes.point[node], where);
  basis_evaluate(&reference->basis, where, values, gradient);
  for (int m = 0; m < reference->modes; m++) across[m] = gradient[m][axis];
}

static StrakeStatus tabulate_basis(Arena *arena, Reference *reference, StrakeError *error) {
  const int modes = reference->modes;
  const Quadrature *rule = &reference->rule;
  ALLOCATE(arena, reference->at_points, rule->count * modes, error);
  double volume = 0;
  for (int p = 0; p < rule->count; p++) {
    basis_evaluate(&reference->basis, rule->point[p], reference->at_points + p * modes, NULL);
    volume += rule->weight[p];
    double squares = 0;
    for (int m = 0; m < modes; m++) squares += pow(reference->at_points[p * modes + m], 2);
    reference->most_norm = fmax(reference->most_norm, sqrt(squares));
  }
  reference->volume = volume;
  for (int m = 0; m < modes; m++) {
    double mass = 0;
    reference->mean[m] = 0;
    for (int p = 0; p < rule->count; p++) {
      const double value = reference->at_points[p * modes + m];
      mass += rule->weight[p] * value * value;
      reference->mean[m] += rule->weight[p] * value / volume;
    }
    reference->inverse_mass[m] = 1 / mass;
    reference->mean_square[m] = mass / volume;
    reference->unit[m] = reference->mean[m] / reference->mean_square[m];
  }
  return STRAKE_OK;
}

static void bound_basis(Reference *reference, const double *values) {
  double sum = 0;
  for (int m = 0; m < reference->modes; m++) sum += fabs(values[m]);
  reference->lebesgue = fmax(reference->lebesgue, sum);
}

static StrakeStatus tabulate_extremes(Arena *arena, Reference *reference, StrakeError *error) {
  const Shape shape = reference->shape;
  const int modes = reference->modes;
  double where[DIM], values[MAX_MODES];
  ALLOCATE(arena, reference->at_vertices, shape_vertices(shape) * modes, error);
  for (int vertex = 0; vertex < shape_vertices(shape); vertex++) {
    shape_vertex(shape, vertex, where);
    basis_evaluate(&reference->basis, where, reference->at_vertices + vertex * modes, NULL);
    bound_basis(reference, reference->at_vertices + vertex * modes);
  }
  for (int p = 0; p < reference->points; p++)
    bound_basis(reference, reference->at_points + p * modes);
  for (int side = 0; side < reference->sides; side++) {
    for (int p = 0; p < reference->face[side]->points; p++) {
      shape_side_point(shape, side, reference->face[side]->rule.point[p], where);
      basis_evaluate(&reference->basis, where, values, NULL);
      bound_basis(reference, values);
    }
  }
  return STRAKE_OK;
}

/* A Gauss node's weight in the coefficient of the highest Legendre polynomial, of mean square 1.
 * That is the highest divided difference, scaled. */
static void weigh_highest_degree(const Basis *basis, double *weight) {
  double norm = 0;
  for (int i = 0; i <= basis->order; i++) {
    weight[i] = 1;
    for (int j = 0; j <= basis->order; j++) {
      if (j != i) weight[i] /= basis->node[i] - basis->node[j];
    }
    norm += 2 * weight[i] * weight[i] / basis->node_weight[i];
  }
  for (int i = 0; i <= basis->order; i++) weight[i] /= sqrt(norm);
}

/* The columns are the edges from the first vertex, in a shape whose edges are all as long. */
static void find_regular_axes(Reference *reference) {
  const Shape shape = reference->shape;
  const bool pyramid = shape_vertices(shape) == 5;
  double edges[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  if (shape != PRODUCT_SHAPE && !pyramid) {
    edges[0][1] = 0.5;
    edges[1][1] = sqrt(0.75);
  }
  if (!shape_has_opposite_sides(shape)) {
    edges[0][2] = 0.5;
    edges[1][2] = pyramid ? 0.5 : sqrt(1.0 / 12);
    edges[2][2] = sqrt(0.75 - edges[1][2] * edges[1][2]);
  }
  for (int i = 0; i < DIM * DIM; i++)
    reference->regular_axis[i / DIM][i % DIM] = edges[i / DIM][i % DIM];
  double cofactor[DIM][DIM];
  const double determinant = matrix_cofactors(reference->regular_axis, cofactor);
  for (int i = 0; i < DIM * DIM; i++)
    reference->regular_slope[i / DIM][i % DIM] = cofactor[i / DIM][i % DIM] / determinant;
}

static NodeLine line_to_node(const Reference *reference, int side, int node) {
  const int layer = reference->section_modes;
  if (reference->shape == PRODUCT_SHAPE) return basis_node_line(reference->line.nodes, side, node);
  return shape_side_is_upper(side) ? (NodeLine){node, layer}
                                   : (NodeLine){reference->modes - layer + node, -layer};
}

StrakeStatus reference_create(Arena *arena, Shape shape, int order, int degree, int side_blocks,
                              const FaceReference *faces, Reference *reference,
                              StrakeError *error) {
  const bool layered = shape != PRODUCT_SHAPE && shape_has_opposite_sides(shape);
  memset(reference, 0, sizeof *reference);
  reference->shape = shape;
  reference->basis = basis_make(shape, order);
  reference->modes = shape_modes(shape, order);
  reference->layers = layered ? order + 1 : 1;
  reference->section_modes = reference->modes / reference->layers;
  reference->sides = shape_sides(shape);
  reference->block_room = faces[PRODUCT_FACE].block_size;
  reference->side_size = side_blocks * reference->block_room;
  quadrature_for_shape(shape, degree, &reference->rule);
  reference->points = reference->rule.count;
  reference->line = faces[PRODUCT_FACE].line;
  for (int side = 0; side < reference->sides; side++) {
    reference->face[side] = &faces[shape_side_shape(shape, side)];
    for (int n = 0; n < reference->face[side]->nodes && shape_side_has_opposite(shape, side); n++)
      reference->node_line[side][n] = line_to_node(reference, side, n);
  }
  TRY(tabulate_basis(arena, reference, error));
  TRY(tabulate_extremes(arena, reference, error));
  weigh_highest_degree(&reference->basis, reference->highest_degree);
  find_regular_axes(reference);
  if (shape == PRODUCT_SHAPE) {
    reference->kernels = tensor_kernels(&reference->line).element;
    return STRAKE_OK;
  }
  reference->kernels = dense_kernels();
  Arena scratch = {0};
  const StrakeStatus status =
      (layered ? layered_matrices_make : dense_matrices_make)(arena, &scratch, reference, error);
  arena_release(&scratch);
  return status;
}

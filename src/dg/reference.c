#include "dg/reference.h"

typedef struct {
  int outputs, inputs;
  double at[MAX_LINE_POINTS][MAX_LINE_POINTS];
} LineMatrix;

static void fold(const LineMatrix *matrix, FoldedMatrix *folded) {
  for (int out = 0; 2 * out < matrix->outputs; out++) {
    for (int in = 0; 2 * in < matrix->inputs; in++) {
      const double near = matrix->at[out][in];
      const double far = matrix->at[out][matrix->inputs - 1 - in];
      folded->on_even[out][in] = 0.5 * (near + far);
      folded->on_odd[out][in] = 0.5 * (near - far);
    }
  }
}

/* Folds the matrix, and its transpose with a weight on each of the matrix's rows. */
static void fold_both_ways(const LineMatrix *matrix, const double *weight, FoldedMatrix *forward,
                           FoldedMatrix *backward) {
  LineMatrix transpose = {.outputs = matrix->inputs, .inputs = matrix->outputs};
  for (int out = 0; out < matrix->outputs; out++) {
    for (int in = 0; in < matrix->inputs; in++) {
      transpose.at[in][out] = weight[out] * matrix->at[out][in];
    }
  }
  fold(matrix, forward);
  fold(&transpose, backward);
}

static void tabulate_line(const Basis *basis, int count, const double *where, LineMatrix *value,
                          LineMatrix *slope) {
  *value = *slope = (LineMatrix){.outputs = count, .inputs = basis->order + 1};
  for (int i = 0; i < count; i++) {
    lagrange_evaluate(basis->order + 1, basis->node, where[i], value->at[i], slope->at[i]);
  }
}

static void make_line(const Basis *basis, int degree, Line *line) {
  line->nodes = basis->order + 1;
  line->points = line_points_for_degree(degree);
  quadrature_gauss(line->points, line->point, line->weight);
  LineMatrix value;
  LineMatrix slope;
  tabulate_line(basis, line->points, line->point, &value, &slope);
  fold_both_ways(&value, line->weight, &line->value, &line->test_value);
  fold_both_ways(&slope, line->weight, &line->slope, &line->test_slope);
  const double ends[] = {-1, 1};
  const double ones[] = {1, 1};
  tabulate_line(basis, 2, ends, &value, &slope);
  fold_both_ways(&value, ones, &line->end_value, &line->lift_value);
  fold_both_ways(&slope, ones, &line->end_slope, &line->lift_slope);
}

static StrakeStatus make_volume_matrices(Arena *arena, Reference *reference, StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const int modes = reference->modes;
  const int points = reference->points;
  ALLOCATE(arena, dense->value, modes * points, error);
  ALLOCATE(arena, dense->test_value, modes * points, error);
  for (int d = 0; d < DIM; d++) {
    ALLOCATE(arena, dense->derivative[d], modes * points, error);
    ALLOCATE(arena, dense->test_derivative[d], modes * points, error);
  }
  for (int p = 0; p < points; p++) {
    double value[MAX_MODES];
    double gradient[MAX_MODES][DIM];
    basis_evaluate(&reference->basis, reference->rule.point[p], value, gradient);
    for (int m = 0; m < modes; m++) {
      dense->value[m * points + p] = value[m];
      dense->test_value[p * modes + m] = reference->rule.weight[p] * value[m];
      for (int d = 0; d < DIM; d++) {
        dense->derivative[d][m * points + p] = gradient[m][d];
        dense->test_derivative[d][p * modes + m] = reference->rule.weight[p] * gradient[m][d];
      }
    }
  }
  return STRAKE_OK;
}

/* Each side has its own matrix, one after the other. */
static StrakeStatus make_side_matrices(Arena *arena, Reference *reference, StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const int modes = reference->modes;
  const int nodes = reference->side_nodes.count;
  for (int block = 0; block < 2; block++) {
    ALLOCATE(arena, dense->trace[block], reference->sides * nodes * modes, error);
    ALLOCATE(arena, dense->lift[block], reference->sides * nodes * modes, error);
  }
  for (int side = 0; side < reference->sides; side++) {
    for (int n = 0; n < nodes; n++) {
      double where[DIM];
      double value[MAX_MODES];
      double gradient[MAX_MODES][DIM];
      shape_side_point(reference->shape, side, reference->side_nodes.point[n], where);
      basis_evaluate(&reference->basis, where, value, gradient);
      for (int m = 0; m < modes; m++) {
        const int forward = (side * modes + m) * nodes + n;
        const int backward = (side * nodes + n) * modes + m;
        dense->trace[0][forward] = dense->lift[0][backward] = value[m];
        dense->trace[1][forward] = dense->lift[1][backward] =
            gradient[m][shape_side_axis(reference->shape, side)];
      }
    }
  }
  return STRAKE_OK;
}

static StrakeStatus tabulate_basis(Arena *arena, Reference *reference, StrakeError *error) {
  const int modes = reference->modes;
  const Quadrature *rule = &reference->rule;
  ALLOCATE(arena, reference->at_points, rule->count * modes, error);
  double volume = 0;
  for (int p = 0; p < rule->count; p++) {
    basis_evaluate(&reference->basis, rule->point[p], reference->at_points + p * modes, NULL);
    volume += rule->weight[p];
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
  }
  return STRAKE_OK;
}

StrakeStatus reference_create(Arena *arena, Shape shape, int order, int degree, int side_blocks,
                              Reference *reference, StrakeError *error) {
  reference->shape = shape;
  reference->basis = basis_make(shape, order);
  reference->modes = shape_modes(shape, order);
  reference->sides = shape_sides(shape);
  reference->side_size = side_blocks * VARIABLES * ON_SIDE(order + 1);
  quadrature_for_shape(shape, degree, &reference->rule);
  reference->points = reference->rule.count;
  make_line(&reference->basis, degree, &reference->line);
  quadrature_for_side(reference->line.points, &reference->side_rule);
  quadrature_for_side(reference->line.nodes, &reference->side_nodes);
  TRY(tabulate_basis(arena, reference, error));
  if (!tensor_kernels_fixed(order + 1, reference->line.points, &reference->kernels,
                            &reference->side_kernels)) {
    tensor_kernels_any(&reference->kernels, &reference->side_kernels);
  }
  if (shape == PRODUCT_SHAPE) {
    for (int side = 0; side < reference->sides; side++) {
      for (int n = 0; n < reference->side_nodes.count; n++)
        reference->node_line[side][n] = basis_node_line(order + 1, side, n);
    }
    return STRAKE_OK;
  }
  reference->kernels = dense_kernels();
  TRY(make_volume_matrices(arena, reference, error));
  return make_side_matrices(arena, reference, error);
}

#include "dg/line_matrices.h"

#include "element/basis.h"

typedef struct {
  int outputs, inputs;
  double at[MAX_LINE_POINTS][MAX_LINE_POINTS];
} LineMatrix;

static void fold(const LineMatrix *matrix, FoldedMatrix *folded) {
  for (int out = 0; 2 * out < matrix->outputs; out++) {
    for (int in = 0; 2 * in < matrix->inputs; in++) {
      const double near = matrix->at[out][in];
      const double far = matrix->at[out][matrix->inputs - 1 - in];
      const int place = folded_place(matrix->inputs, out, in);
      folded->at[place].on_even = 0.5 * (near + far) - (LineFactor){0};
      folded->at[place].on_odd = 0.5 * (near - far) - (LineFactor){0};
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

void line_make(int order, int degree, Line *line) {
  const Basis product = basis_make(PRODUCT_SHAPE, order), *basis = &product;
  line->nodes = order + 1;
  line->points = line_points_for_degree(degree);
  quadrature_gauss(line->points, line->point, line->weight);
  LineMatrix value;
  LineMatrix slope;
  tabulate_line(basis, line->points, line->point, &value, &slope);
  fold_both_ways(&value, line->weight, &line->value, &line->test_value);
  fold_both_ways(&slope, line->weight, &line->slope, &line->test_slope);
  double ones[MAX_LINE_POINTS];
  for (int i = 0; i < MAX_LINE_POINTS; i++) ones[i] = 1;
  fold_both_ways(&slope, ones, &line->slope, &line->slope_back);
  const double ends[] = {-1, 1};
  tabulate_line(basis, 2, ends, &value, &slope);
  fold_both_ways(&value, ones, &line->end_value, &line->lift_value);
  fold_both_ways(&slope, ones, &line->end_slope, &line->lift_slope);
}

/* Kernels on prisms. The last axis is taken first, which leaves a triangle for each of its points
 * and ends. A section is [variable][mode] on such a triangle. */
#include "dg/kernels/dense_product.h"
#include "dg/kernels/kernels.h"
#include "element/triangle.h"

#include <string.h>

enum { AXIS = DIM - 1, ENDS = 2 };

/* The section at one height, and unless `slopes` is NULL its derivative along the axis. */
INLINE void cut(const Reference *reference, const LayerWeights *at, const Lanes *coefficients,
                Lanes *restrict values, Lanes *restrict slopes) {
  const int count = reference->section_modes;
  for (int m = 0; m < count; m++) {
    State value = {0}, slope = {0};
    for (int l = 0; l < reference->layers; l++) {
      EACH(v, 0, VARIABLES) {
        const Lanes given = coefficients[v * reference->modes + l * count + m];
        value.of[v] += at->value[l] * given;
        slope.of[v] += at->slope[l] * given;
      }
    }
    EACH(v, 0, VARIABLES) {
      values[v * count + m] = value.of[v];
      if (slopes) slopes[v * count + m] = slope.of[v];
    }
  }
}

/* Adds the transpose of that. */
INLINE void join(const Reference *reference, const LayerWeights *at, const Lanes *values,
                 const Lanes *slopes, Lanes *restrict result) {
  const int count = reference->section_modes;
  for (int l = 0; l < reference->layers; l++) {
    const double of_value = at->weight * at->value[l], of_slope = at->weight * at->slope[l];
    for (int m = 0; m < count; m++) {
      EACH(v, 0, VARIABLES) {
        Lanes sum = result[v * reference->modes + l * count + m] + of_value * values[v * count + m];
        if (slopes) sum += of_slope * slopes[v * count + m];
        result[v * reference->modes + l * count + m] = sum;
      }
    }
  }
}

static int level_points(const Reference *reference) {
  return reference->face[0]->points;
}

static void section_values(const Reference *reference, const Lanes *section, State *points) {
  multiply(whole_matrix(reference->dense.value, level_points(reference), reference->section_modes),
           in_rows(section, reference->section_modes), false, in_points(points));
}

static void test_section(const Reference *reference, const double *matrix, const State *points,
                         Lanes *section) {
  multiply(whole_matrix(matrix, reference->section_modes, level_points(reference)),
           in_points(points), false, in_rows(section, reference->section_modes));
}

static void test_level(const Reference *reference, int level, const Point *points, Lanes *result) {
  const DenseMatrices *dense = &reference->dense;
  const int count = reference->section_modes;
  Lanes with_value[VARIABLES * count], with_slope[VARIABLES * count];
  test_section(reference, dense->test_derivative[0], &points->derivative[0], with_value);
  multiply(whole_matrix(dense->test_derivative[1], count, level_points(reference)),
           in_points(&points->derivative[1]), true, in_rows(with_value, count));
  test_section(reference, dense->test_value, &points->derivative[AXIS], with_slope);
  join(reference, &dense->level[level], with_value, with_slope, result);
}

static void values(const Reference *reference, const Lanes *coefficients, State *points) {
  Lanes section[VARIABLES * reference->section_modes];
  for (int level = 0; level < reference->line.points; level++) {
    cut(reference, &reference->dense.level[level], coefficients, section, NULL);
    section_values(reference, section, points + level * level_points(reference) * POINT_PARTS);
  }
}

static void test_derivatives(const Reference *reference, const Point *points, Lanes *result) {
  memset(result, 0, sizeof *result * VARIABLES * reference->modes);
  for (int level = 0; level < reference->line.points; level++)
    test_level(reference, level, points + level * level_points(reference), result);
}

static void test_fluxes(const Reference *reference, const Lanes *coefficients, bool derivatives,
                        PointFluxes *fluxes, void *context, Lanes *result) {
  const int count = reference->section_modes, in_level = level_points(reference);
  Lanes section[VARIABLES * count], slopes[VARIABLES * count];
  Point points[in_level];
  memset(result, 0, sizeof *result * VARIABLES * reference->modes);
  for (int level = 0; level < reference->line.points; level++) {
    cut(reference, &reference->dense.level[level], coefficients, section, slopes);
    section_values(reference, section, &points->value);
    if (derivatives) section_values(reference, slopes, &points->derivative[AXIS]);
    /* The first mode is constant. */
    for (int d = 0; d < AXIS && derivatives; d++) {
      multiply(whole_matrix(reference->dense.derivative[d] + in_level, in_level, count - 1),
               in_rows(section + 1, count), false, in_points(&points->derivative[d]));
    }
    fluxes(context, level * in_level, in_level, points);
    test_level(reference, level, points, result);
  }
}

static void test_values(const Reference *reference, const State *points, Lanes *result) {
  Lanes section[VARIABLES * reference->section_modes];
  for (int level = 0; level < reference->line.points; level++) {
    test_section(reference, reference->dense.test_value,
                 points + level * level_points(reference) * POINT_PARTS, section);
    join(reference, &reference->dense.level[level], section, NULL, result);
  }
}

/* Each layer has its own row of a square side's nodes. */
static void trace(const Reference *reference, const Lanes *coefficients, bool across,
                  Lanes *sides) {
  const int count = reference->section_modes, row = reference->layers;
  Lanes section[2][VARIABLES * count];
  for (int side = 0; side < reference->sides; side++) {
    if (side < ENDS)
      cut(reference, &reference->dense.end[side], coefficients, *section, section[1]);
    for (int block = 0; block <= across; block++) {
      const double *matrix = reference->dense.trace[side][block];
      Lanes *nodes = sides + side_block_start(reference, side, block);
      if (side < ENDS) {
        multiply(whole_matrix(matrix, count, count), in_rows(section[block], count), false,
                 in_rows(nodes, count));
        continue;
      }
      for (int l = 0; l < row; l++) {
        multiply(whole_matrix(matrix, row, count),
                 in_rows(coefficients + l * count, reference->modes), false,
                 in_rows(nodes + l * row, row * row));
      }
    }
  }
}

static void lift(const Reference *reference, const Lanes *sides, bool across, Lanes *result) {
  const int count = reference->section_modes, row = reference->layers;
  Lanes section[2][VARIABLES * count];
  for (int side = 0; side < reference->sides; side++) {
    for (int block = 0; block <= across; block++) {
      const double *matrix = reference->dense.lift[side][block];
      const Lanes *nodes = sides + side_block_start(reference, side, block);
      if (side < ENDS) {
        multiply(whole_matrix(matrix, count, count), in_rows(nodes, count), false,
                 in_rows(section[block], count));
        continue;
      }
      for (int l = 0; l < row; l++) {
        multiply(whole_matrix(matrix, count, row), in_rows(nodes + l * row, row * row), true,
                 in_rows(result + l * count, reference->modes));
      }
    }
    if (side < ENDS)
      join(reference, &reference->dense.end[side], *section, across ? section[1] : NULL, result);
  }
}

static StrakeStatus make_section_matrices(Arena *arena, Reference *reference, StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const SideQuadrature *rule = &reference->face[0]->rule;
  const int modes = reference->section_modes, points = rule->count;
  TRY(dense_matrices_reserve(arena, modes, points, dense, error));
  for (int p = 0; p < points; p++) {
    double value[MAX_TRIANGLE_MODES], gradient[MAX_TRIANGLE_MODES][2];
    triangle_basis(reference->basis.order, reference->rule.point[p], value, gradient);
    for (int m = 0; m < modes; m++) {
      dense->value[m * points + p] = value[m];
      dense->test_value[p * modes + m] = rule->weight[p] * value[m];
      for (int d = 0; d < AXIS; d++) {
        dense->derivative[d][m * points + p] = gradient[m][d];
        dense->test_derivative[d][p * modes + m] = rule->weight[p] * gradient[m][d];
      }
    }
  }
  return STRAKE_OK;
}

static StrakeStatus make_side_matrices(Arena *arena, Reference *reference, int side,
                                       StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const int modes = reference->section_modes, nodes = side < ENDS ? modes : reference->layers;
  const int axis = shape_side_axis(reference->shape, side);
  TRY(dense_side_reserve(arena, modes, nodes, side, dense, error));
  for (int n = 0; n < nodes; n++) {
    double where[DIM], value[MAX_TRIANGLE_MODES], gradient[MAX_TRIANGLE_MODES][2];
    shape_side_point(reference->shape, side, reference->face[side]->at_nodes.point[n], where);
    triangle_basis(reference->basis.order, where, value, gradient);
    for (int block = 0; block < 2; block++) {
      for (int m = 0; m < modes; m++) {
        dense->trace[side][block][m * nodes + n] = dense->lift[side][block][n * modes + m] =
            block == 0 || side < ENDS ? value[m] : gradient[m][axis];
      }
    }
  }
  return STRAKE_OK;
}

static LayerWeights weights_at(const Basis *basis, double height, double weight) {
  LayerWeights weights = {.weight = weight};
  lagrange_evaluate(basis->order + 1, basis->node, height, weights.value, weights.slope);
  return weights;
}

StrakeStatus layered_kernels_prepare(Arena *arena, Reference *reference, StrakeError *error) {
  const Line *line = &reference->line;
  reference->kernels =
      (ElementKernels){values, test_fluxes, test_derivatives, test_values, trace, lift};
  for (int p = 0; p < line->points; p++)
    reference->dense.level[p] = weights_at(&reference->basis, line->point[p], line->weight[p]);
  for (int end = 0; end < ENDS; end++)
    reference->dense.end[end] = weights_at(&reference->basis, 2 * end - 1, 1);
  for (int side = 0; side < reference->sides; side++)
    TRY(make_side_matrices(arena, reference, side, error));
  return make_section_matrices(arena, reference, error);
}

void reference_convert_sections(const Reference *reference, SectionForm to, Lanes *coefficients) {
  const int count = reference->section_modes;
  if (reference->layers == 1) return;
  const double *matrix =
      to == AT_NODES ? reference->dense.trace[0][0] : reference->face[0]->to_modes;
  for (int l = 0; l < reference->layers; l++, coefficients += count) {
    Lanes converted[VARIABLES * count];
    multiply(whole_matrix(matrix, count, count), in_rows(coefficients, reference->modes), false,
             in_rows(converted, count));
    for (int v = 0; v < VARIABLES; v++)
      memcpy(coefficients + v * reference->modes, converted + v * count, count * sizeof(Lanes));
  }
}

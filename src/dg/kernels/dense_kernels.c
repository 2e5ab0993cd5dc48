/* Kernels on shapes that are no product. */
#include "dg/kernels/dense_product.h"
#include "dg/kernels/kernels.h"

/* So many points at a time stay in the first-level cache. */
enum { RUN_OF_POINTS = DIM == 2 ? MAX_POINTS : 20 };

static void values(const Reference *reference, const Lanes *coefficients, State *points) {
  multiply(whole_matrix(reference->dense.value, reference->points, reference->modes),
           in_rows(coefficients, reference->modes), false, in_points(points));
}

static void test_run(const Reference *reference, int first, int count, const Point *points,
                     Lanes *result) {
  const int modes = reference->modes;
  EACH(d, 0, DIM) {
    multiply(whole_matrix(reference->dense.test_derivative[d] + first * modes, modes, count),
             in_points(&points->derivative[d]), first > 0 || d > 0, in_rows(result, modes));
  }
}

static void test_derivatives(const Reference *reference, const Point *points, Lanes *result) {
  test_run(reference, 0, reference->points, points, result);
}

static void test_fluxes(const Reference *reference, const Lanes *coefficients, bool derivatives,
                        PointFluxes *fluxes, void *context, Lanes *result) {
  const DenseMatrices *dense = &reference->dense;
  const int all = reference->points, modes = reference->modes;
  Point points[all < RUN_OF_POINTS ? all : RUN_OF_POINTS];
  for (int first = 0; first < all; first += RUN_OF_POINTS) {
    const int count = all - first < RUN_OF_POINTS ? all - first : RUN_OF_POINTS;
    multiply((DenseMatrix){dense->value + first, count, modes, all}, in_rows(coefficients, modes),
             false, in_points(&points->value));
    /* The first mode is constant. */
    for (int d = 0; d < DIM && derivatives; d++) {
      multiply((DenseMatrix){dense->derivative[d] + all + first, count, modes - 1, all},
               in_rows(coefficients + 1, modes), false, in_points(&points->derivative[d]));
    }
    fluxes(context, first, count, points);
    test_run(reference, first, count, points, result);
  }
}

static void test_values(const Reference *reference, const State *points, Lanes *result) {
  multiply(whole_matrix(reference->dense.test_value, reference->modes, reference->points),
           in_points(points), true, in_rows(result, reference->modes));
}

static void trace(const Reference *reference, const Lanes *coefficients, bool across,
                  Lanes *sides) {
  const int modes = reference->modes;
  for (int side = 0; side < reference->sides; side++) {
    const int nodes = reference->face[side]->nodes;
    for (int block = 0; block <= across; block++) {
      /* Again the constant mode has no derivative. */
      multiply(
          whole_matrix(reference->dense.trace[side][block] + block * nodes, nodes, modes - block),
          in_rows(coefficients + block, modes), false,
          in_rows(sides + side_block_start(reference, side, block), nodes));
    }
  }
}

static void lift(const Reference *reference, const Lanes *sides, bool across, Lanes *result) {
  const int modes = reference->modes;
  for (int side = 0; side < reference->sides; side++) {
    const int nodes = reference->face[side]->nodes;
    for (int block = 0; block <= across; block++) {
      multiply(whole_matrix(reference->dense.lift[side][block], modes, nodes),
               in_rows(sides + side_block_start(reference, side, block), nodes), true,
               in_rows(result, modes));
    }
  }
}

static StrakeStatus make_volume_matrices(Arena *arena, Reference *reference, StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const int modes = reference->modes, points = reference->points;
  TRY(dense_matrices_reserve(arena, modes, points, dense, error));
  for (int p = 0; p < points; p++) {
    double value[MAX_MODES], gradient[MAX_MODES][DIM];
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

static StrakeStatus make_side_matrices(Arena *arena, Reference *reference, int side,
                                       StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const int modes = reference->modes, nodes = reference->face[side]->nodes;
  TRY(dense_side_reserve(arena, modes, nodes, side, dense, error));
  for (int n = 0; n < nodes; n++) {
    double seen[2][MAX_MODES];
    reference_side_basis(reference, side, n, seen[0], seen[1]);
    for (int block = 0; block < 2; block++) {
      for (int m = 0; m < modes; m++)
        dense->trace[side][block][m * nodes + n] = dense->lift[side][block][n * modes + m] =
            seen[block][m];
    }
  }
  return STRAKE_OK;
}

StrakeStatus dense_kernels_prepare(Arena *arena, Reference *reference, StrakeError *error) {
  reference->kernels =
      (ElementKernels){values, test_fluxes, test_derivatives, test_values, trace, lift};
  for (int side = 0; side < reference->sides; side++)
    TRY(make_side_matrices(arena, reference, side, error));
  return make_volume_matrices(arena, reference, error);
}

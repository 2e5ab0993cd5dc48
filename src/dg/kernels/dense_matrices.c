/* The matrices of shapes that have no layers, and of the sides that no layer lies on. */
#include "dg/kernels/kernels.h"

enum { RUN_OF_POINTS = DIM == 2 ? 40 : 20 };

/* The derivatives of a tetrahedron's polynomials are sums of its first modes, those of one order
 * less. It pays to find those sums first. Returns how many modes that takes, or 0. */
static int lower_modes(const Reference *reference) {
  const bool tetrahedron = DIM == 3 && reference->sides == 4;
  return tetrahedron ? shape_modes(reference->shape, reference->basis.order - 1) : 0;
}

static StrakeStatus make_modal_slopes(Arena *arena, Arena *scratch, Reference *reference,
                                      StrakeError *error) {
  const int modes = reference->modes, lower = lower_modes(reference);
  Factored *slopes = &reference->dense.slopes;
  slopes->between = DIM * lower;
  Sketch sketch = {modes, modes, slopes->between, .output_step = slopes->between};
  TRY(sketch_begin(scratch, &sketch, error));
  for (int row = 0; row < slopes->between; row++) sketch_row(&sketch, row, 1);
  for (int p = 0; p < reference->points; p++) {
    double value[MAX_MODES], gradient[MAX_MODES][DIM];
    basis_evaluate(&reference->basis, reference->rule.point[p], value, gradient);
    for (int row = 0; row < slopes->between; row++) {
      const int low = row % lower;
      const double test = reference->rule.weight[p] * value[low] * reference->inverse_mass[low];
      for (int m = 0; m < modes; m++)
        sketch.entries[row * modes + m] += test * gradient[m][row / lower];
    }
  }
  return sketch_finish(arena, &sketch, &slopes->first, error);
}

static StrakeStatus make_run(Arena *arena, Arena *scratch, Reference *reference, int run,
                             StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  const int modes = reference->modes, lower = lower_modes(reference);
  const int first = run * dense->run_length, inputs = lower ? DIM * lower : modes;
  Sketch values = {modes, modes, dense->run_length, .output_step = 1};
  Sketch slopes = {inputs, inputs, DIM * dense->run_length, .output_step = 1};
  TRY(sketch_begin(scratch, &values, error));
  TRY(sketch_begin(scratch, &slopes, error));
  for (int d = 0; d < DIM; d++) {
    for (int p = 0; p < dense->run_length && first + p < reference->points; p++) {
      const double weight = reference->rule.weight[first + p];
      double value[MAX_MODES], gradient[MAX_MODES][DIM];
      basis_evaluate(&reference->basis, reference->rule.point[first + p], value, gradient);
      double *row = sketch_row(&slopes, point_place(p, 1 + d), weight);
      for (int m = 0; m < (lower ? lower : modes); m++)
        row[d * lower + m] = lower ? value[m] : gradient[m][d];
      if (d > 0) continue;
      row = sketch_row(&values, point_place(p, 0), weight);
      for (int m = 0; m < modes; m++) row[m] = value[m];
    }
  }
  TRY(sketch_finish(arena, &values, &dense->values.second[run], error));
  return sketch_finish(arena, &slopes, &dense->slopes.second[run], error);
}

StrakeStatus dense_make_sides(Arena *arena, Arena *scratch, Reference *reference, FaceShape shape,
                              StrakeError *error) {
  const int modes = reference->modes, nodes = face_modes(shape, reference->basis.order);
  Sketch sketch = {modes, modes, 2 * reference->sides * nodes, .output_step = nodes};
  Transform *without_and_with;
  TRY(sketch_begin(scratch, &sketch, error));
  ALLOCATE(arena, without_and_with, 2, error);
  for (int block = 0; block < 2; block++) {
    for (int side = 0; side < reference->sides; side++) {
      for (int n = 0; n < nodes && reference->face[side]->shape == shape; n++) {
        double unused[MAX_MODES];
        double *row = sketch_row(&sketch, side_block_start(reference, side, block) + n, 1);
        reference_side_basis(reference, side, n, block ? unused : row, block ? row : unused);
      }
    }
    if (sketch.rows == 0) return STRAKE_OK;
    TRY(sketch_finish(arena, &sketch, &without_and_with[block], error));
  }
  reference->dense.sides[shape].second = without_and_with;
  return STRAKE_OK;
}

StrakeStatus dense_matrices_make(Arena *arena, Arena *scratch, Reference *reference,
                                 StrakeError *error) {
  DenseMatrices *dense = &reference->dense;
  dense->runs = (reference->points + RUN_OF_POINTS - 1) / RUN_OF_POINTS;
  dense->run_length = dense->runs > 1 ? RUN_OF_POINTS : reference->points;
  dense->section_at_points = reference->at_points;
  ALLOCATE(arena, dense->values.second, dense->runs, error);
  ALLOCATE(arena, dense->slopes.second, dense->runs, error);
  if (lower_modes(reference)) TRY(make_modal_slopes(arena, scratch, reference, error));
  for (int run = 0; run < dense->runs; run++) TRY(make_run(arena, scratch, reference, run, error));
  for (int shape = 0; shape < FACE_SHAPES; shape++)
    TRY(dense_make_sides(arena, scratch, reference, (FaceShape)shape, error));
  return STRAKE_OK;
}

/* Kernels on triangular faces. */
#include "dg/kernels/kernels.h"

static void values(const FaceReference *face, const Lanes *block, State *points) {
  rows_set(&face->values.forward, block, points->of);
}

static void with_slopes(const FaceReference *face, const Lanes *block, const Lanes *across,
                        Point *points) {
  rows_set(&face->values_and_along.forward, block, points->value.of);
  values(face, across, points->derivative);
}

static void test_values(const FaceReference *face, const State *points, Lanes *block) {
  rows_set(&face->values.back, points->of, block);
}

static void test_with_slopes(const FaceReference *face, const Point *points, Lanes *block,
                             Lanes *across) {
  rows_set(&face->values_and_along.back, points->value.of, block);
  test_values(face, points->derivative, across);
}

StrakeStatus dense_side_kernels_prepare(Arena *arena, FaceReference *face, StrakeError *error) {
  face->kernels = (SideKernels){values, with_slopes, test_values, test_with_slopes, NULL};
  Sketch sketch = {face->nodes, face->nodes, DIM * face->points, .output_step = 1};
  TRY(sketch_begin(arena, &sketch, error));
  for (int part = 0; part < DIM; part++) {
    for (int p = 0; p < face->points; p++) {
      double *row = sketch_row(&sketch, point_place(p, part ? 1 + part : 0), face->rule.weight[p]);
      for (int n = 0; n < face->nodes; n++) row[n] = face->at_points[part][n * face->points + p];
    }
    if (part == 0) TRY(sketch_finish(arena, &sketch, &face->values, error));
  }
  return sketch_finish(arena, &sketch, &face->values_and_along, error);
}

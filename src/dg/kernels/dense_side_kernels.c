/* Kernels on triangular faces. */
#include "dg/kernels/dense_product.h"
#include "dg/kernels/kernels.h"

static void to_points(const FaceReference *face, int part, const Lanes *block, State *points) {
  multiply(whole_matrix(face->at_points[part], face->points, face->nodes),
           in_rows(block, face->nodes), false, in_points(points));
}

INLINE void from_points(const FaceReference *face, int part, const State *points, Lanes *block) {
  multiply(whole_matrix(face->test[part], face->nodes, face->points), in_points(points), part > 0,
           in_rows(block, face->nodes));
}

static void values(const FaceReference *face, const Lanes *block, State *points) {
  to_points(face, 0, block, points);
}

static void values_and_along(const FaceReference *face, const Lanes *block, Point *points) {
  to_points(face, 0, block, &points->value);
  for (int d = 1; d < DIM; d++) to_points(face, d, block, &points->derivative[d]);
}

static void test_values(const FaceReference *face, const State *points, Lanes *block) {
  from_points(face, 0, points, block);
}

static void test_values_and_along(const FaceReference *face, const Point *points, Lanes *block) {
  test_values(face, &points->value, block);
  for (int d = 1; d < DIM; d++) from_points(face, d, &points->derivative[d], block);
}

SideKernels dense_side_kernels(void) {
  return (SideKernels){values, values_and_along, test_values, test_values_and_along};
}

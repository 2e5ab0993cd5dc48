/* The table of orientations against the geometry of a square. */
#include "element/basis.h"
#include "element/lattice.h"
#include "element/orientation.h"
#include "support/check.h"

enum { COUNT = 4, OF_SQUARE = ORIENTATION_TO_CB };

static void grid_point(int index, double point[SIDE_DIM]) {
  for (int c = 0; c < SIDE_DIM; c++, index /= COUNT)
    point[c] = 2.0 * (index % COUNT) / (COUNT - 1) - 1;
}

TEST(indices_move_as_points_do) {
  for (int orientation = 0; orientation < OF_SQUARE; orientation++) {
    for (int i = 0; i < COUNT * COUNT; i++) {
      double from[SIDE_DIM], moved[SIDE_DIM], expected[SIDE_DIM];
      grid_point(i, from);
      orient_point(orientation, from, moved);
      grid_point(orient_index(PRODUCT_FACE, orientation, COUNT, i), expected);
      for (int c = 0; c < SIDE_DIM; c++) assert_near(moved[c], expected[c], 1e-15);
    }
  }
}

TEST(orientations_form_the_group_of_the_square) {
  for (int first = 0; first < OF_SQUARE; first++) {
    int names[SIDE_CORNERS];
    for (int corner = 0; corner < SIDE_CORNERS; corner++)
      names[orient_index(PRODUCT_FACE, first, 2, corner)] = corner;
    assert_int_equal(orientation_between(PRODUCT_FACE, (const int[]){0, 1, 2, 3}, names), first);
    assert_int_equal(orientation_then(first, orientation_inverse(first)), ORIENTATION_SAME);
    for (int second = 0; second < OF_SQUARE; second++) {
      for (int i = 0; i < COUNT * COUNT; i++) {
        assert_int_equal(
            orient_index(PRODUCT_FACE, orientation_then(first, second), COUNT, i),
            orient_index(PRODUCT_FACE, second, COUNT, orient_index(PRODUCT_FACE, first, COUNT, i)));
      }
    }
  }
  assert_int_equal(
      orientation_between(PRODUCT_FACE, (const int[]){0, 1, 2, 3}, (const int[]){0, 1, 3, 2}), -1);
}

TEST(sides_number_their_nodes_by_their_own_coordinates) {
  for (int side = 0; side < MAX_SIDES; side++) {
    for (int i = 0; i < COUNT * COUNT; i++) {
      double along[SIDE_DIM], expected[DIM], top[DIM], foot[DIM];
      grid_point(i, along);
      shape_side_point(HEXAHEDRON, side, along, expected);
      const NodeLine line = basis_node_line(COUNT, side, i);
      lattice_point(HEXAHEDRON, COUNT - 1, line.first + (COUNT - 1) * line.stride, top);
      lattice_point(HEXAHEDRON, COUNT - 1, line.first, foot);
      for (int d = 0; d < DIM; d++) {
        assert_near(top[d], expected[d], 1e-15);
        assert_near(top[d] - foot[d], 2 * shape_side_frame(HEXAHEDRON, side).normal[d], 1e-15);
      }
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(indices_move_as_points_do),
      cmocka_unit_test(orientations_form_the_group_of_the_square),
      cmocka_unit_test(sides_number_their_nodes_by_their_own_coordinates)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

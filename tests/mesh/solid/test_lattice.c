/* The lattices of the four shapes, and their Lagrange bases. */
#include "mesh/solid/support.h"

TEST(each_function_belongs_to_one_node) {
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    for (int order = 1; order <= MAX_GEOMETRIC_ORDER; order++)
      for (int n = 0; n < shape_modes(shape, order); n++) {
        int at[DIM];
        double reference[DIM], values[MAX_ELEMENT_NODES];
        lattice_indices(shape, order, n, at);
        assert_int_equal(lattice_index(shape, order, at[0], at[1], at[2]), n);
        lattice_point(shape, order, n, reference);
        assert_true(shape_distance_outside(shape, reference) < 1e-15);
        lattice_evaluate(shape, order, reference, values, NULL);
        for (int m = 0; m < shape_modes(shape, order); m++) assert_near(values[m], m == n, 1e-13);
      }
}

/* Monomial (i, j, k) of a shape's space. A pyramid's is x^i y^j z^k / (1 - z)^min(i, j). */
static double monomial(Shape shape, const int power[DIM], const double reference[DIM],
                       double gradient[DIM]) {
  const int poles = shape != PYRAMID ? 0 : power[power[1] < power[0]];
  const double width = (1 - reference[2]) / 2;
  double value = 1;
  for (int d = 0; d < DIM; d++) value *= pow((1 + reference[d]) / 2, power[d]);
  if (width > 0) value /= pow(width, poles);
  for (int d = 0; gradient && d < DIM; d++) gradient[d] = value * power[d] / (1 + reference[d]);
  if (gradient) gradient[2] += value * poles / (2 * width);
  return value;
}

static void assert_reproduces(Shape shape, int order, const int power[DIM], const double at[DIM]) {
  double values[MAX_ELEMENT_NODES], gradients[MAX_ELEMENT_NODES][DIM], miss[DIM];
  lattice_evaluate(shape, order, at, values, gradients);
  double rest = monomial(shape, power, at, miss);
  for (int n = 0; n < shape_modes(shape, order); n++) {
    double node[DIM];
    lattice_point(shape, order, n, node);
    const double value = monomial(shape, power, node, NULL);
    rest -= values[n] * value;
    for (int d = 0; d < DIM; d++) miss[d] -= gradients[n][d] * value;
  }
  assert_near(rest, 0, 1e-14);
  assert_near(tuple_norm(miss), 0, 1e-13);
}

TEST(each_basis_spans_its_space) {
  uint64_t seed = 1;
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    for (int order = 1; order <= MAX_GEOMETRIC_ORDER; order++)
      for (int n = 0; n < shape_modes(shape, order); n++) {
        int power[DIM];
        double at[DIM];
        lattice_indices(shape, order, n, power);
        random_point(shape, &seed, at);
        assert_reproduces(shape, order, power, at);
      }
}

TEST(sides_have_their_own_lattices_and_hands) {
  enum { ORDER = 4 };
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    for (int side = 0; side < shape_sides(shape); side++) {
      const FaceShape face = shape_side_shape(shape, side);
      const SideFrame frame = shape_side_frame(shape, side);
      const Coordinates product =
          cross(vector_load(frame.tangent[0]), vector_load(frame.tangent[1]));
      assert_true(side_handedness(shape, side) * dot(product, vector_load(frame.normal)) > 0);
      for (int j = 0, n = 0; j <= ORDER; j++)
        for (int i = 0; i <= ORDER - (face == SQUARE_FACE ? 0 : j); i++, n++) {
          double expected[DIM], found[DIM];
          shape_side_point(shape, side, (double[]){2.0 * i / ORDER - 1, 2.0 * j / ORDER - 1},
                           expected);
          lattice_point(shape, ORDER, lattice_side_node(shape, ORDER, side, n), found);
          assert_near(distance(vector_load(found), vector_load(expected)), 0, 0);
        }
    }
}

TEST(the_turns_of_a_shape_all_differ) {
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++)
    for (int a = 0; a < shape_turns(shape); a++)
      for (int b = 0; b < a; b++)
        assert_true(node_before_turn(shape, a, 1, 0) != node_before_turn(shape, b, 1, 0) ||
                    node_before_turn(shape, a, 1, 1) != node_before_turn(shape, b, 1, 1));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_function_belongs_to_one_node),
      cmocka_unit_test(each_basis_spans_its_space),
      cmocka_unit_test(sides_have_their_own_lattices_and_hands),
      cmocka_unit_test(the_turns_of_a_shape_all_differ),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

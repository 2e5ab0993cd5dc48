#include "element/basis.h"
#include "element/lattice.h"
#include "element/quadrature.h"
#include "support/check.h"

#include <stdbool.h>

/* Of x^i y^j, where x and y are the reference coordinates mapped to [0, 1]. */
static double monomial_integral(Shape shape, int i, int j) {
  if (shape == QUADRILATERAL) return 4.0 / ((i + 1) * (j + 1));
  return 4 * tgamma(i + 1) * tgamma(j + 1) / tgamma(i + j + 3);
}

static double monomial_sum(const Quadrature *rule, int i, int j) {
  double sum = 0;
  for (int q = 0; q < rule->count; q++)
    sum +=
        rule->weight[q] * pow((1 + rule->point[q][0]) / 2, i) * pow((1 + rule->point[q][1]) / 2, j);
  return sum;
}

TEST(rules_are_positive_interior_and_exact) {
  Quadrature rule;
  for (Shape shape = TRIANGLE; shape <= QUADRILATERAL; shape++)
    for (int degree = 0; degree <= MAX_QUADRATURE_DEGREE; degree++) {
      quadrature_for_shape(shape, degree, &rule);
      for (int q = 0; q < rule.count; q++)
        assert_true(rule.weight[q] > 0 && shape_distance_outside(shape, rule.point[q]) < 0);
      for (int i = 0; i <= degree; i++)
        for (int j = 0; j <= (shape == TRIANGLE ? degree - i : degree); j++)
          assert_near(monomial_sum(&rule, i, j) / monomial_integral(shape, i, j), 1, 2e-14);
    }
}

static bool has_point(const Quadrature *rule, double r, double s, double weight) {
  for (int q = 0; q < rule->count; q++)
    if (hypot(rule->point[q][0] - r, rule->point[q][1] - s) < 1e-15)
      return rule->weight[q] == weight;
  return false;
}

TEST(triangle_rules_are_symmetric_and_as_short_as_the_published_ones) {
  /* Witherden and Vincent (2015); degree 16 borrows the rule of degree 17. */
  const int counts[] = {1, 1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33, 37, 42, 49, 60, 60, 67};
  Quadrature rule;
  for (int degree = 0; degree <= 18; degree++) {
    quadrature_for_shape(TRIANGLE, degree, &rule);
    assert_int_equal(rule.count, counts[degree]);
    for (int q = 0; q < rule.count; q++) {
      const double r = rule.point[q][0], s = rule.point[q][1];
      assert_true(has_point(&rule, s, r, rule.weight[q]));
      assert_true(has_point(&rule, s, -1 - r - s, rule.weight[q]));
    }
  }
}

TEST(gauss_points_ascend_and_mirror_exactly) {
  double x[MAX_LINE_POINTS], w[MAX_LINE_POINTS];
  for (int n = 1; n <= MAX_LINE_POINTS; n++) {
    quadrature_gauss(n, x, w);
    for (int i = 0; i < n; i++) assert_true(x[i] == -x[n - 1 - i] && w[i] == w[n - 1 - i]);
    for (int i = 1; i < n; i++) assert_true(x[i] > x[i - 1]);
  }
}

static void check_mass_matrix(const Basis *basis) {
  Quadrature rule;
  quadrature_for_shape(basis->shape, 2 * basis->order + 2, &rule);
  double mass[MAX_MODES][MAX_MODES] = {{0}}, values[MAX_MODES];
  for (int q = 0; q < rule.count; q++) {
    basis_evaluate(basis, rule.point[q], values, NULL);
    for (int a = 0; a < basis->modes; a++)
      for (int b = 0; b < basis->modes; b++) mass[a][b] += rule.weight[q] * values[a] * values[b];
  }
  const int n = basis->order + 1;
  for (int a = 0; a < basis->modes; a++) {
    const double diagonal =
        basis->shape == TRIANGLE ? 1 : basis->node_weight[a % n] * basis->node_weight[a / n];
    for (int b = 0; b < basis->modes; b++) assert_near(mass[a][b], a == b ? diagonal : 0, 2e-14);
  }
}

TEST(bases_are_orthogonal) {
  for (Shape shape = TRIANGLE; shape <= QUADRILATERAL; shape++)
    for (int order = 0; order <= MAX_ORDER; order++) {
      const Basis basis = basis_make(shape, order);
      check_mass_matrix(&basis);
    }
}

static void evaluate(const Basis *basis, bool lattice, const double at[DIM], double *values,
                     double (*gradients)[DIM]) {
  if (lattice)
    lattice_evaluate(basis->shape, basis->order, at, values, gradients);
  else
    basis_evaluate(basis, at, values, gradients);
}

static void check_gradients(const Basis *basis, bool lattice, const double at[DIM]) {
  const double h = 1e-6;
  double gradients[MAX_MODES][DIM], ahead[MAX_MODES], behind[MAX_MODES];
  evaluate(basis, lattice, at, NULL, gradients);
  for (int d = 0; d < DIM; d++) {
    double moved[DIM] = {at[0], at[1]};
    moved[d] = at[d] + h;
    evaluate(basis, lattice, moved, ahead, NULL);
    moved[d] = at[d] - h;
    evaluate(basis, lattice, moved, behind, NULL);
    for (int m = 0; m < basis->modes; m++)
      assert_near(gradients[m][d], (ahead[m] - behind[m]) / (2 * h),
                  1e-7 * (1 + fabs(gradients[m][d])));
  }
}

TEST(gradients_match_differences_even_at_vertices) {
  const double points[][DIM] = {{-1, -1}, {1, -1}, {-1, 1}, {-0.3, 0.1}, {0.4, -0.77}};
  for (Shape shape = TRIANGLE; shape <= QUADRILATERAL; shape++)
    for (int order = 1; order <= MAX_ORDER; order++) {
      const Basis basis = basis_make(shape, order);
      for (int p = 0; p < 5; p++) {
        check_gradients(&basis, false, points[p]);
        check_gradients(&basis, true, points[p]);
      }
    }
}

TEST(each_lattice_function_is_one_at_its_own_node_only) {
  double at[DIM], values[MAX_MODES];
  for (Shape shape = TRIANGLE; shape <= QUADRILATERAL; shape++)
    for (int order = 1; order <= MAX_ORDER; order++)
      for (int node = 0; node < shape_modes(shape, order); node++) {
        lattice_point(shape, order, node, at);
        lattice_evaluate(shape, order, at, values, NULL);
        for (int m = 0; m < shape_modes(shape, order); m++)
          assert_near(values[m], m == node, 1e-14);
      }
}

TEST(side_nodes_lie_along_their_sides) {
  double node[DIM], on_side[DIM];
  for (Shape shape = TRIANGLE; shape <= QUADRILATERAL; shape++)
    for (int order = 1; order <= MAX_ORDER; order++)
      for (int side = 0; side < shape_sides(shape); side++)
        for (int p = 0; p <= order; p++) {
          lattice_point(shape, order, lattice_side_node(shape, order, side, p), node);
          shape_edge_point(shape, side, 2.0 * p / order - 1, on_side);
          for (int d = 0; d < DIM; d++) assert_near(node[d], on_side[d], 1e-15);
          assert_near(shape_distance_outside(shape, on_side), 0, 1e-15);
        }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(rules_are_positive_interior_and_exact),
      cmocka_unit_test(triangle_rules_are_symmetric_and_as_short_as_the_published_ones),
      cmocka_unit_test(gauss_points_ascend_and_mirror_exactly),
      cmocka_unit_test(bases_are_orthogonal),
      cmocka_unit_test(gradients_match_differences_even_at_vertices),
      cmocka_unit_test(each_lattice_function_is_one_at_its_own_node_only),
      cmocka_unit_test(side_nodes_lie_along_their_sides),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

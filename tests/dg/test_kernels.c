/* The SIMD kernels against plain sums over the basis. */
#include "dg/reference.h"
#include "support/check.h"

typedef struct {
  Arena arena;
  Reference reference;
  Lanes coefficients[MAX_COEFFICIENTS];
  Point seen[MAX_POINTS];
} Bench;

/* Derivative `axis`, or the value for -1, of variable v in the last lane. */
static double plain(const Bench *bench, const double where[DIM], int v, int axis) {
  double values[MAX_MODES];
  double gradients[MAX_MODES][DIM];
  basis_evaluate(&bench->reference.basis, where, values, gradients);
  double sum = 0;
  for (int m = 0; m < bench->reference.modes; m++) {
    sum += bench->coefficients[v * bench->reference.modes + m][LANES - 1] *
           (axis < 0 ? values[m] : gradients[m][axis]);
  }
  return sum;
}

/* Notes what it is given, and answers with the flux (value, 2 value). */
static void record_points(void *context, int first, int count, Point *points) {
  Bench *bench = context;
  for (int p = 0; p < count; p++) {
    bench->seen[first + p] = points[p];
    points[p].derivative[0] = points[p].value;
    points[p].derivative[1] = state_scaled(lanes_of(2), points[p].value);
  }
}

static void check_volume(Bench *bench) {
  const Reference *reference = &bench->reference;
  const int modes = reference->modes;
  Lanes result[MAX_COEFFICIENTS];
  double expected[MAX_COEFFICIENTS] = {0};
  reference->kernels.test_fluxes(reference, bench->coefficients, true, record_points, bench,
                                 result);
  for (int p = 0; p < reference->points; p++) {
    const double *where = reference->rule.point[p];
    double gradients[MAX_MODES][DIM];
    basis_evaluate(&reference->basis, where, NULL, gradients);
    for (int v = 0; v < VARIABLES; v++) {
      const double value = plain(bench, where, v, -1);
      assert_near(bench->seen[p].value.of[v][LANES - 1], value, 1e-12);
      for (int d = 0; d < DIM; d++) {
        assert_near(bench->seen[p].derivative[d].of[v][LANES - 1], plain(bench, where, v, d),
                    1e-11);
      }
      for (int m = 0; m < modes; m++) {
        expected[v * modes + m] +=
            reference->rule.weight[p] * value * (gradients[m][0] + 2 * gradients[m][1]);
      }
    }
  }
  for (int i = 0; i < VARIABLES * modes; i++) assert_near(result[i][LANES - 1], expected[i], 1e-11);
}

static void check_sides(const Bench *bench) {
  const Reference *reference = &bench->reference;
  const int nodes = reference->line.nodes;
  Lanes sides[MAX_SIDES * MAX_SIDE_SIZE] = {0};
  Lanes lifted[MAX_COEFFICIENTS] = {0};
  reference->kernels.trace(reference, bench->coefficients, true, sides);
  double on_sides = 0;
  for (int side = 0; side < reference->sides; side++) {
    for (int i = 0; i < 2 * VARIABLES * nodes; i++) {
      double where[DIM];
      shape_edge_point(reference->shape, side, reference->basis.node[i % nodes], where);
      const int axis = i < VARIABLES * nodes ? -1 : shape_side_axis(reference->shape, side);
      const double traced = sides[side * reference->side_size + i][LANES - 1];
      assert_near(traced, plain(bench, where, i / nodes % VARIABLES, axis), 1e-10);
      on_sides += traced * traced;
    }
  }
  /* Lifting is the transpose of tracing. */
  reference->kernels.lift(reference, sides, true, lifted);
  double inside = 0;
  for (int i = 0; i < VARIABLES * reference->modes; i++) {
    inside += lifted[i][LANES - 1] * bench->coefficients[i][LANES - 1];
  }
  assert_near(inside, on_sides, 1e-12 * on_sides);
}

TEST(kernels_match_plain_sums_at_every_size) {
  uint64_t seed = 1;
  StrakeError error;
  for (int shape = 0; shape < SHAPES; shape++) {
    for (int order = 1; order <= MAX_ORDER; order++) {
      const int degrees[] = {2 * order + 1, 3 * order, 3 * order + 5};
      for (int d = 0; d < 3; d++) {
        Bench bench = {0};
        assert_ok(reference_create(&bench.arena, (Shape)shape, order, degrees[d], 2,
                                   &bench.reference, &error));
        for (int i = 0; i < MAX_COEFFICIENTS * LANES; i++) {
          bench.coefficients[i / LANES][i % LANES] = random_signed(&seed);
        }
        check_volume(&bench);
        check_sides(&bench);
        arena_release(&bench.arena);
      }
    }
  }
}

TEST(reciprocals_are_right_to_round_off) {
  uint64_t seed = 2;
  for (int i = 0; i < 10000; i++) {
    const double x = exp(60 * random_signed(&seed));
    assert_near(lanes_reciprocal(lanes_of(x))[0] * x, 1, 0x1p-51);
    assert_near(lanes_inverse_sqrt(lanes_of(x))[0] * sqrt(x), 1, 0x1p-50);
  }
  assert_true(isnan(lanes_inverse_sqrt(lanes_of(-1))[0]));
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_match_plain_sums_at_every_size),
                                     cmocka_unit_test(reciprocals_are_right_to_round_off)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

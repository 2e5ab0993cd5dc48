/* The SIMD kernels against plain sums over the basis. */
#include "dg/reference.h"
#include "support/check.h"

typedef struct {
  Arena arena;
  FaceReference faces[FACE_SHAPES];
  Reference reference;
  Lanes coefficients[MAX_COEFFICIENTS];
  Point seen[MAX_POINTS];
} Bench;

typedef struct {
  double values[MAX_MODES], gradients[MAX_MODES][DIM];
} BasisAt;

/* Derivative `axis`, or the value for -1, of variable v in the last lane. */
static double plain(const Bench *bench, const BasisAt *at, int v, int axis) {
  double sum = 0;
  for (int m = 0; m < bench->reference.modes; m++) {
    sum += bench->coefficients[v * bench->reference.modes + m][LANES - 1] *
           (axis < 0 ? at->values[m] : at->gradients[m][axis]);
  }
  return sum;
}

/* Notes what it is given, and answers with the flux (1, 2, 3) * value. */
static void record_points(void *context, int first, int count, Point *points) {
  Bench *bench = context;
  for (int p = 0; p < count; p++) {
    bench->seen[first + p] = points[p];
    for (int d = 0; d < DIM; d++)
      points[p].derivative[d] = state_scaled(lanes_of(d + 1), points[p].value);
  }
}

static void check_volume(Bench *bench) {
  const Reference *reference = &bench->reference;
  const int modes = reference->modes;
  Lanes result[MAX_COEFFICIENTS], tested[MAX_COEFFICIENTS] = {0};
  double expected[MAX_COEFFICIENTS] = {0}, mass[MAX_COEFFICIENTS] = {0};
  reference->kernels.test_fluxes(reference, bench->coefficients, true, record_points, bench,
                                 result);
  for (int p = 0; p < reference->points; p++) {
    BasisAt at;
    basis_evaluate(&reference->basis, reference->rule.point[p], at.values, at.gradients);
    for (int v = 0; v < VARIABLES; v++) {
      const double value = plain(bench, &at, v, -1), weighted = reference->rule.weight[p] * value;
      assert_near(bench->seen[p].value.of[v][LANES - 1], value, 1e-12);
      for (int d = 0; d < DIM; d++) {
        assert_near(bench->seen[p].derivative[d].of[v][LANES - 1], plain(bench, &at, v, d), 1e-11);
        for (int m = 0; m < modes; m++)
          expected[v * modes + m] += weighted * (d + 1) * at.gradients[m][d];
      }
      for (int m = 0; m < modes; m++) mass[v * modes + m] += weighted * at.values[m];
    }
  }
  for (int i = 0; i < VARIABLES * modes; i++) assert_near(result[i][LANES - 1], expected[i], 1e-11);

  /* The same from the kernels that take all points at once. */
  reference->kernels.values(reference, bench->coefficients, &bench->seen->value);
  record_points(bench, 0, reference->points, bench->seen);
  reference->kernels.test_derivatives(reference, bench->seen, result);
  reference->kernels.test_values(reference, &bench->seen->value, tested);
  for (int i = 0; i < VARIABLES * modes; i++) {
    assert_near(result[i][LANES - 1], expected[i], 1e-11);
    assert_near(tested[i][LANES - 1], mass[i], 1e-12);
  }
}

static void check_side_points(Bench *bench, int side, const Lanes *block) {
  const Reference *reference = &bench->reference;
  const FaceReference *face = reference->face[side];
  const SideQuadrature *rule = &face->rule;
  const SideFrame frame = shape_side_frame(reference->shape, side);
  double at_points = 0, at_nodes = 0;
  /* Across a pyramid's triangles the slope is no polynomial, and is exact at the nodes only. */
  const bool rational = reference->sides == 5 && reference->layers == 1 && side > 0;
  const Lanes *across = block + reference->block_room;
  face->kernels.with_slopes(face, block, across, bench->seen);
  for (int p = 0; p < rule->count; p++) {
    double where[DIM];
    BasisAt at;
    shape_side_point(reference->shape, side, rule->point[p], where);
    basis_evaluate(&reference->basis, where, at.values, at.gradients);
    for (int i = 0; i < VARIABLES * POINT_PARTS; i++) {
      const int v = i % VARIABLES, part = i / VARIABLES;
      double expected = 0;
      if (part < 2)
        expected = plain(bench, &at, v, part ? shape_side_axis(reference->shape, side) : -1);
      for (int d = 0; d < DIM && part > 1; d++)
        expected += frame.tangent[part - 2][d] * plain(bench, &at, v, d);
      State *found = part == 0 ? &bench->seen[p].value : &bench->seen[p].derivative[part - 1];
      if (part == 1 && rational) expected = found->of[v][LANES - 1];
      assert_near(found->of[v][LANES - 1], expected, 1e-10);
      if (part > 0 && v == DENSITY) {
        found->of[v] = lanes_of(0);
      } else {
        at_points += rule->weight[p] * expected * expected;
      }
    }
  }
  Lanes tested[2][MAX_BLOCK_SIZE];
  face->kernels.test_with_slopes(face, bench->seen, tested[0], tested[1]);
  for (int i = 0; i < face->block_size; i++)
    at_nodes += (tested[0][i] * block[i] + tested[1][i] * across[i])[LANES - 1];
  assert_near(at_nodes, at_points, 1e-12 * at_points);
}

static void check_sides(Bench *bench) {
  const Reference *reference = &bench->reference;
  Lanes sides[MAX_SIDES * MAX_SIDE_SIZE] = {0};
  Lanes lifted[MAX_COEFFICIENTS] = {0};
  reference->kernels.trace(reference, bench->coefficients, true, sides);
  double on_sides = 0;
  for (int side = 0; side < reference->sides; side++) {
    check_side_points(bench, side, sides + side * reference->side_size);
    const int nodes = reference->face[side]->nodes;
    for (int n = 0; n < nodes; n++) {
      double where[DIM];
      BasisAt at;
      shape_side_point(reference->shape, side, reference->face[side]->at_nodes.point[n], where);
      basis_evaluate(&reference->basis, where, at.values, at.gradients);
      for (int row = 0; row < 2 * VARIABLES; row++) {
        const int axis = row < VARIABLES ? -1 : shape_side_axis(reference->shape, side);
        const double traced = sides[side_block_start(reference, side, row / VARIABLES) +
                                    row % VARIABLES * nodes + n][LANES - 1];
        assert_near(traced, plain(bench, &at, row % VARIABLES, axis), 1e-10);
        on_sides += traced * traced;
      }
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
      const int degrees[] = {2 * order + 1, 3 * order,
                             (int)fmin(3 * order + 5, MAX_QUADRATURE_DEGREE)};
      for (int d = 0; d < 3; d++) {
        static Bench bench; /* too large for the stack */
        for (int face = 0; face < FACE_SHAPES; face++) {
          assert_ok(face_reference_create(&bench.arena, (FaceShape)face, order, degrees[d],
                                          &bench.faces[face], &error));
        }
        assert_ok(reference_create(&bench.arena, (Shape)shape, order, degrees[d], 2, bench.faces,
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

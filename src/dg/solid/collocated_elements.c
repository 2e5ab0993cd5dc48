#include "dg/collocated.h"
#include "dg/kernels/square_kernels.h"

/* Tests a line of weighted fluxes with the slopes, and lifts the sides' terms at its two ends. */
INLINE void test_and_lift(const Line *line, int n, Strided fluxes, Strided ends, Store store,
                          Strided out) {
  const Strided across = next_block(ends, n);
  Folded source, result;
  fold_line(n, fluxes.start, fluxes.stride, &source);
  multiply_folded(&line->slope_back, TESTS_SLOPES, n, n, &source, SET, &result);
  fold_line(2, across.start, across.stride, &source);
  multiply_folded(&line->lift_slope, TESTS_SLOPES, n, 2, &source, ADD, &result);
  fold_line(2, ends.start, ends.stride, &source);
  multiply_folded(&line->lift_value, TESTS_VALUES, n, 2, &source, ADD, &result);
  unfold_line(n, &result, store, out.start, out.stride);
}

/* Of the line along `axis` through a node. */
INLINE Strided ends_through(const Lanes *sides, ptrdiff_t side_size, int n, int axis, int i, int j,
                            int k) {
  const int node[DIM] = {i, j, k};
  const int place = node[shape_axis_along(2 * axis, 0)] + n * node[shape_axis_along(2 * axis, 1)];
  return strided(sides + 2 * axis * side_size + place, side_size);
}

/* Asks for a few lines of each vector, and the processor then finds the rest. With so few points,
 * asking for all would hold up the metrics. */
INLINE void fetch_for_update(const Volume *volume, int node) {
  const Batch *batch = volume->batch;
  fetch_bytes(batch->inverse_mass + (batch->affine ? 0 : node), 1, FAR_CACHE);
  for (int s = 0; s < volume->ahead.later_count; s++)
    fetch_bytes(volume->ahead.later[s] + node * VARIABLES, 1, FAR_CACHE);
}

/* Of one square of nodes. The weighted fluxes replace the slopes. */
INLINE void fluxes_of_level(Volume *volume, const Line *restrict line, int n, int k,
                            PointView level) {
  const Gas gas = volume->space->gas;
  const int square = n * n, step = !volume->batch->affine;
  const Metric *metric = volume->batch->metric + k * square * step;
  const double *weights = volume->space->reference[PRODUCT_SHAPE].rule.weight + k * square;
  const ptrdiff_t to_next = to_metrics_ahead(volume, k * square, square);
  Quotients known[square];
  find_quotients(&gas, PRIMAL, metric, step, level, square, weights, known);
  for (int v = 0; v < VARIABLES; v++) {
    const Lanes *values = view_entry(level.value, v);
    EACH(i, 0, n) {
      line_product(&line->slope, DIFFERENTIATES, n, n, strided(values + i * n, 1), SET,
                   strided(view_entry(level.derivative[0], v) + i * n, 1));
      line_product(&line->slope, DIFFERENTIATES, n, n, strided(values + i, n), SET,
                   strided(view_entry(level.derivative[1], v) + i, n));
    }
  }
  unsigned physical = ALL_LANES;
  for (int p = 0; p < square; p++, metric += step) {
    fetch_bytes((const char *)metric + to_next, sizeof *metric, FAR_CACHE);
    fetch_for_update(volume, k * square + p);
    physical &= volume_flux(&gas, PRIMAL, metric, &known[p], weights[p], view_at(level, p));
  }
  volume->physical &= physical;
}

INLINE void rate_for(int n, Volume *volume, const Lanes *restrict in, const Lanes *restrict sides,
                     Lanes *restrict rate) {
  const Reference *reference = &volume->space->reference[PRODUCT_SHAPE];
  const Line *restrict line = &reference->line;
  const int square = n * n, cube = n * square, side_size = reference->side_size;
  Lanes first[VARIABLES * square], second[VARIABLES * square], third[VARIABLES * cube];
  for (int at = 0; at < VARIABLES * cube; at += cube) {
#pragma GCC unroll 4
    for (int p = at; p < at + square; p++) {
      line_product(&line->slope, DIFFERENTIATES, n, n, strided(in + p, square), SET,
                   strided(third + p, square));
    }
  }
  for (int k = 0; k < n; k++) {
    const PointView level = {{(Lanes *)in + k * square, cube},
                             {{first, square}, {second, square}, {third + k * square, cube}},
                             1};
    fluxes_of_level(volume, line, n, k, level);
    for (int v = 0; v < VARIABLES; v++) {
      const Lanes *own = sides + v * square;
      Lanes *sum = rate + v * cube + k * square;
      EACH(j, 0, n) {
        test_and_lift(line, n, strided(first + v * square + j * n, 1),
                      ends_through(own, side_size, n, 0, 0, j, k), SET, strided(sum + j * n, 1));
      }
    }
    for (int v = 0; v < VARIABLES; v++) {
      const Lanes *own = sides + v * square;
      Lanes *sum = rate + v * cube + k * square;
      EACH(i, 0, n) {
        test_and_lift(line, n, strided(second + v * square + i, n),
                      ends_through(own, side_size, n, 1, i, 0, k), ADD, strided(sum + i, n));
      }
    }
  }
  const Batch *batch = volume->batch;
  Lanes scaled[batch->affine ? cube : 1];
  for (int m = 0; batch->affine && m < cube; m++)
    scaled[m] = *batch->inverse_mass * reference->inverse_mass[m];
  const Lanes *restrict inverse_mass = batch->affine ? scaled : batch->inverse_mass;
  for (int v = 0; v < VARIABLES; v++) {
    for (int j = 0; j < n; j++) {
      EACH(i, 0, n) {
        const int p = j * n + i;
        Lanes sum[MAX_NODES], *out = rate + v * cube + p;
        test_and_lift(line, n, strided(third + v * cube + p, square),
                      ends_through(sides + v * square, side_size, n, 2, i, j, 0), SET,
                      strided(sum, 1));
        EACH(k, 0, n) out[k * square] = inverse_mass[k * square + p] * (out[k * square] + sum[k]);
      }
    }
  }
}

#define DEFINE(n)                                                                                  \
  static void rate_##n(Volume *volume, const Lanes *in, const Lanes *sides, Lanes *rate) {         \
    rate_for(n, volume, in, sides, rate);                                                          \
  }
COLLOCATED_SIZES(DEFINE)

bool collocated_rate(Volume *volume, const Lanes *coefficients, const Lanes *sides, Lanes *rate) {
  const Line *line = &volume->space->reference[PRODUCT_SHAPE].line;
  if (volume->batch->shape != PRODUCT_SHAPE || line->nodes != line->points) return false;
#define CHOOSE(n) [n] = rate_##n,
  static void (*const KERNELS[MAX_NODES + 1])(Volume *, const Lanes *, const Lanes *,
                                              Lanes *) = {COLLOCATED_SIZES(CHOOSE)};
  if (!KERNELS[line->nodes]) return false;
  KERNELS[line->nodes](volume, coefficients, sides, rate);
  return true;
}

#include "dg/collocated.h"
#include "dg/kernels/square_kernels.h"

/* Tests a line of weighted fluxes with the slopes, and lifts the sides' terms at its two ends. */
INLINE void test_and_lift(const Line *line, int n, Strided fluxes, Strided ends, Store store,
                          Strided out) {
  const Strided across = next_block(ends, n);
  Folded source, result;
  fold_line(n, fluxes.start, fluxes.stride, &source);
  multiply_folded(&line->slope_back, SWAPS_PARITY, n, n, &source, SET, &result);
  fold_line(2, ends.start, ends.stride, &source);
  multiply_folded(&line->lift_value, KEEPS_PARITY, n, 2, &source, ADD, &result);
  fold_line(2, across.start, across.stride, &source);
  multiply_folded(&line->lift_slope, SWAPS_PARITY, n, 2, &source, ADD, &result);
  unfold_line(n, &result, store, out.start, out.stride);
}

/* Of the line along `axis` through a node. */
INLINE Strided ends_through(const Lanes *sides, ptrdiff_t side_size, int n, int axis, int i, int j,
                            int k) {
  const int node[DIM] = {i, j, k};
  const int place = node[shape_axis_along(2 * axis, 0)] + n * node[shape_axis_along(2 * axis, 1)];
  return strided(sides + 2 * axis * side_size + place, side_size);
}

/* One square of nodes. The weighted fluxes replace the slopes. Variables lie a square apart in the
 * slopes along its own two axes, and a cube apart in the rest. */
typedef struct {
  const Lanes *value;
  Lanes *slope[DIM];
} Level;

INLINE void fluxes_of_level(Volume *volume, const Line *restrict line, int n, int k, Level level) {
  const Gas gas = volume->space->gas;
  const int square = n * n, cube = n * square, step = !volume->batch->affine;
  const Metric *metric = volume->batch->metric + k * square * step;
  const ptrdiff_t to_next = volume->to_next_metric;
  Quotients known[square];
  for (int p = 0; p < square; p++) {
    const State state = state_from(level.value + p, cube);
    known[p] = point_quotients(&gas, PRIMAL, metric + p * step, &state);
  }
  for (int v = 0; v < VARIABLES; v++) {
    EACH(i, 0, n) {
      line_product(&line->slope, SWAPS_PARITY, n, n, strided(level.value + v * cube + i * n, 1),
                   SET, strided(level.slope[0] + v * square + i * n, 1));
      line_product(&line->slope, SWAPS_PARITY, n, n, strided(level.value + v * cube + i, n), SET,
                   strided(level.slope[1] + v * square + i, n));
    }
  }
  const double *weights = volume->space->reference[PRODUCT_SHAPE].rule.weight + k * square;
  Trickle ahead = volume->ahead;
  unsigned physical = ALL_LANES;
  for (int p = 0; p < square; p++, metric += step) {
    fetch_bytes((const char *)metric + to_next, sizeof *metric, FAR_CACHE);
    trickle_on(&ahead);
    /* A heavier and more viscous gas of the same speed and temperature has the weighted flux. */
    const double weight = weights[p];
    const Quotients weighted = {known[p].inverse_density * (1 / weight),
                                known[p].viscosity * weight};
    Point point;
    point.value = state_scaled(lanes_of(weight), state_from(level.value + p, cube));
    EACH(d, 0, DIM) point.derivative[d] = state_from(level.slope[d] + p, d < 2 ? square : cube);
    physical &= volume_flux(&gas, PRIMAL, metric, weighted, &point);
    EACH(d, 0, DIM) {
      EACH(v, 0, VARIABLES)
      level.slope[d][v * (d < 2 ? square : cube) + p] = point.derivative[d].of[v];
    }
  }
  volume->ahead = ahead;
  volume->physical &= physical;
}

INLINE void rate_for(int n, Volume *volume, const Lanes *restrict in, const Lanes *restrict sides,
                     Lanes *restrict rate) {
  const Reference *reference = &volume->space->reference[PRODUCT_SHAPE];
  const Line *restrict line = &reference->line;
  const int square = n * n, cube = n * square, side_size = reference->side_size;
  Lanes first[VARIABLES * square], second[VARIABLES * square], third[VARIABLES * cube];
  for (int v = 0; v < VARIABLES; v++) {
    for (int at = v * cube; at < v * cube + square; at++) {
      line_product(&line->slope, SWAPS_PARITY, n, n, strided(in + at, square), SET,
                   strided(third + at, square));
    }
  }
  for (int k = 0; k < n; k++) {
    fluxes_of_level(volume, line, n, k,
                    (Level){in + k * square, {first, second, third + k * square}});
    for (int v = 0; v < VARIABLES; v++) {
      const Lanes *own = sides + v * square;
      Lanes sum[square];
      EACH(j, 0, n) {
        test_and_lift(line, n, strided(first + v * square + j * n, 1),
                      ends_through(own, side_size, n, 0, 0, j, k), SET, strided(sum + j * n, 1));
      }
      EACH(i, 0, n) {
        test_and_lift(line, n, strided(second + v * square + i, n),
                      ends_through(own, side_size, n, 1, i, 0, k), ADD, strided(sum + i, n));
      }
      EACH(p, 0, square) rate[v * cube + k * square + p] = sum[p];
    }
  }
  const Batch *batch = volume->batch;
  for (int p = 0; p < square; p++) {
    Lanes inverse_mass[MAX_NODES];
    EACH(k, 0, n) {
      const int node = k * square + p;
      inverse_mass[k] = batch->affine ? *batch->inverse_mass * reference->inverse_mass[node]
                                      : batch->inverse_mass[node];
    }
    for (int v = 0; v < VARIABLES; v++) {
      Lanes sum[MAX_NODES], *out = rate + v * cube + p;
      test_and_lift(line, n, strided(third + v * cube + p, square),
                    ends_through(sides + v * square, side_size, n, 2, p % n, p / n, 0), SET,
                    strided(sum, 1));
      EACH(k, 0, n) out[k * square] = inverse_mass[k] * (out[k * square] + sum[k]);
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

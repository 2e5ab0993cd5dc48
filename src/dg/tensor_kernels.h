/* Sum-factorised kernels on quadrilaterals and sides, for `n` nodes and `q` points each way.
 * Where the two are equal the points are the nodes, and nothing needs interpolating. */
#ifndef STRAKE_DG_TENSOR_KERNELS_H
#define STRAKE_DG_TENSOR_KERNELS_H

#include "dg/folded.h"

INLINE Strided point_row(const Lanes *entry, int q, int row) {
  return strided(entry + row * q * POINT_STRIDE, POINT_STRIDE);
}

INLINE Strided point_column(const Lanes *entry, int q, int column) {
  return strided(entry + column * POINT_STRIDE, q * POINT_STRIDE);
}

INLINE void copy_line(int count, Strided in, Strided out) {
  LINE_LOOP(i, 0, count) out.start[i * out.stride] = in.start[i * in.stride];
}

INLINE void interpolate_line(const Line *line, int n, int q, Strided in, Strided out) {
  if (n == q) {
    copy_line(n, in, out);
  } else {
    line_product(&line->value, KEEPS_PARITY, q, n, in, SET, out);
  }
}

INLINE void differentiate_line(const Line *line, int n, int q, Strided in, Strided values,
                               Strided slopes) {
  if (n == q) {
    line_product(&line->slope, SWAPS_PARITY, q, n, in, SET, slopes);
    copy_line(n, in, values);
  } else {
    line_product_pair(&line->value, &line->slope, q, n, in, values, slopes);
  }
}

INLINE void test_line(const Line *line, int n, int q, Strided in, Store store, Strided out) {
  if (n != q) {
    line_product(&line->test_value, KEEPS_PARITY, n, q, in, store, out);
    return;
  }
  LINE_LOOP(i, 0, n) {
    Lanes *target = out.start + i * out.stride;
    const Lanes weighted = line->weight[i] * in.start[i * in.stride];
    *target = store == ADD ? *target + weighted : weighted;
  }
}

INLINE void test_line_pair(const Line *line, int n, int q, Strided values, Strided slopes,
                           Strided out) {
  if (n == q) {
    line_product(&line->test_slope, SWAPS_PARITY, n, q, slopes, SET, out);
    test_line(line, n, q, values, ADD, out);
  } else {
    line_product_sum(&line->test_value, &line->test_slope, n, q, values, slopes, SET, out);
  }
}

INLINE void tensor_values(const Line *restrict line, int n, int q, const Lanes *restrict in,
                          State *restrict points) {
  for (int v = 0; v < VARIABLES; v++, in += n * n) {
    Lanes between[n * q];
    for (int j = 0; j < n; j++) {
      interpolate_line(line, n, q, strided(in + j * n, 1), strided(between + j * q, 1));
    }
    for (int i = 0; i < q; i++) {
      interpolate_line(line, n, q, strided(between + i, q), point_column(&points->of[v], q, i));
    }
  }
}

/* Interpolates along the second axis once, then takes one row of points at a time there and back,
 * so that all of it stays in the first-level cache. */
INLINE void tensor_test_fluxes(const Line *restrict line, int n, int q, const Lanes *restrict in,
                               bool derivatives, PointFluxes *fluxes, void *context,
                               Lanes *restrict out) {
  const int row_size = VARIABLES * n;
  Lanes values[q * row_size];
  Lanes slopes[q * row_size];
  Point points[q];
  for (int v = 0; v < VARIABLES; v++) {
    LINE_LOOP(i, 0, n) {
      const Strided column = strided(in + v * n * n + i, n);
      const Strided value = strided(values + v * n + i, row_size);
      const Strided slope = strided(slopes + v * n + i, row_size);
      if (n != q && derivatives) differentiate_line(line, n, q, column, value, slope);
      if (n != q && !derivatives) interpolate_line(line, n, q, column, value);
      if (n == q && derivatives) line_product(&line->slope, SWAPS_PARITY, n, n, column, SET, slope);
    }
  }
  for (int j = 0; j < q; j++) {
    for (int v = 0; v < VARIABLES; v++) {
      const int start = j * row_size + v * n;
      const Strided row = strided(n == q ? in + (v * n + j) * n : values + start, 1);
      const Strided value = point_row(&points->value.of[v], q, 0);
      if (!derivatives) {
        interpolate_line(line, n, q, row, value);
        continue;
      }
      differentiate_line(line, n, q, row, value, point_row(&points->derivative[0].of[v], q, 0));
      interpolate_line(line, n, q, strided(slopes + start, 1),
                       point_row(&points->derivative[1].of[v], q, 0));
    }
    fluxes(context, j * q, q, points);
    for (int v = 0; v < VARIABLES; v++) {
      const int start = j * row_size + v * n;
      line_product(&line->test_slope, SWAPS_PARITY, n, q,
                   point_row(&points->derivative[0].of[v], q, 0), SET, strided(values + start, 1));
      test_line(line, n, q, point_row(&points->derivative[1].of[v], q, 0), SET,
                strided(slopes + start, 1));
    }
  }
  for (int v = 0; v < VARIABLES; v++) {
    LINE_LOOP(i, 0, n) {
      test_line_pair(line, n, q, strided(values + v * n + i, row_size),
                     strided(slopes + v * n + i, row_size), strided(out + v * n * n + i, n));
    }
  }
}

INLINE void tensor_test_derivatives(const Line *restrict line, int n, int q,
                                    const Point *restrict points, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++, out += n * n) {
    Lanes first[n * q];
    Lanes second[n * q];
    for (int i = 0; i < q; i++) {
      test_line(line, n, q, point_column(&points->derivative[0].of[v], q, i), SET,
                strided(first + i, q));
      line_product(&line->test_slope, SWAPS_PARITY, n, q,
                   point_column(&points->derivative[1].of[v], q, i), SET, strided(second + i, q));
    }
    for (int j = 0; j < n; j++) {
      test_line_pair(line, n, q, strided(second + j * q, 1), strided(first + j * q, 1),
                     strided(out + j * n, 1));
    }
  }
}

INLINE void tensor_test_values(const Line *restrict line, int n, int q,
                               const State *restrict points, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++, out += n * n) {
    Lanes between[n * q];
    for (int i = 0; i < q; i++) {
      test_line(line, n, q, point_column(&points->of[v], q, i), SET, strided(between + i, q));
    }
    for (int j = 0; j < n; j++) {
      test_line(line, n, q, strided(between + j * q, 1), ADD, strided(out + j * n, 1));
    }
  }
}

/* Where the two ends of the i-th line of nodes lie. Sides 2 and 3 run backwards. */
INLINE Strided ends_of_column(const Lanes *sides, ptrdiff_t side_size, int n, int i) {
  return strided(sides + i, 2 * side_size + (n - 1 - 2 * i));
}

INLINE Strided ends_of_row(const Lanes *sides, ptrdiff_t side_size, int n, int i) {
  return strided(sides + 3 * side_size + (n - 1 - i), -2 * side_size - (n - 1 - 2 * i));
}

INLINE Strided next_block(Strided ends, int n) {
  return strided(ends.start + VARIABLES * n, ends.stride);
}

INLINE void trace_line(const Line *line, int n, bool across, Strided in, Strided ends) {
  if (across) {
    line_product_pair(&line->end_value, &line->end_slope, 2, n, in, ends, next_block(ends, n));
  } else {
    line_product(&line->end_value, KEEPS_PARITY, 2, n, in, SET, ends);
  }
}

INLINE void lift_line(const Line *line, int n, bool across, Strided ends, Strided out) {
  if (across) {
    line_product_sum(&line->lift_value, &line->lift_slope, n, 2, ends, next_block(ends, n), ADD,
                     out);
  } else {
    line_product(&line->lift_value, KEEPS_PARITY, n, 2, ends, ADD, out);
  }
}

INLINE void tensor_trace(const Line *restrict line, int n, int side_size, const Lanes *restrict in,
                         bool across, Lanes *restrict sides) {
  for (int v = 0; v < VARIABLES; v++, in += n * n, sides += n) {
    LINE_LOOP(i, 0, n) {
      trace_line(line, n, across, strided(in + i, n), ends_of_column(sides, side_size, n, i));
      trace_line(line, n, across, strided(in + i * n, 1), ends_of_row(sides, side_size, n, i));
    }
  }
}

INLINE void tensor_lift(const Line *restrict line, int n, int side_size,
                        const Lanes *restrict sides, bool across, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++, out += n * n, sides += n) {
    LINE_LOOP(i, 0, n) {
      lift_line(line, n, across, ends_of_column(sides, side_size, n, i), strided(out + i, n));
    }
    LINE_LOOP(i, 0, n) {
      lift_line(line, n, across, ends_of_row(sides, side_size, n, i), strided(out + i * n, 1));
    }
  }
}

INLINE void side_values(const Line *restrict line, int n, int q, const Lanes *restrict block,
                        State *restrict points) {
  LINE_LOOP(v, 0, VARIABLES) {
    interpolate_line(line, n, q, strided(block + v * n, 1), point_row(&points->of[v], q, 0));
  }
}

INLINE void side_values_and_along(const Line *restrict line, int n, int q,
                                  const Lanes *restrict block, Point *restrict points) {
  LINE_LOOP(v, 0, VARIABLES) {
    differentiate_line(line, n, q, strided(block + v * n, 1), point_row(&points->value.of[v], q, 0),
                       point_row(&points->derivative[1].of[v], q, 0));
  }
}

INLINE void side_test_values(const Line *restrict line, int n, int q, const State *restrict points,
                             Lanes *restrict block) {
  LINE_LOOP(v, 0, VARIABLES) {
    test_line(line, n, q, point_row(&points->of[v], q, 0), SET, strided(block + v * n, 1));
  }
}

INLINE void side_test_values_and_along(const Line *restrict line, int n, int q,
                                       const Point *restrict points, Lanes *restrict block) {
  LINE_LOOP(v, 0, VARIABLES) {
    test_line_pair(line, n, q, point_row(&points->value.of[v], q, 0),
                   point_row(&points->derivative[1].of[v], q, 0), strided(block + v * n, 1));
  }
}

/* Defines tensor_kernels_NAME(element, side). The sizes may refer to `line`. */
#define DEFINE_TENSOR_KERNELS(name, n, q)                                                          \
  static void values_##name(const Reference *r, const Lanes *in, State *points) {                  \
    const Line *line = &r->line;                                                                   \
    tensor_values(line, n, q, in, points);                                                         \
  }                                                                                                \
  static void test_fluxes_##name(const Reference *r, const Lanes *in, bool derivatives,            \
                                 PointFluxes *fluxes, void *context, Lanes *out) {                 \
    const Line *line = &r->line;                                                                   \
    tensor_test_fluxes(line, n, q, in, derivatives, fluxes, context, out);                         \
  }                                                                                                \
  static void test_derivatives_##name(const Reference *r, const Point *points, Lanes *out) {       \
    const Line *line = &r->line;                                                                   \
    tensor_test_derivatives(line, n, q, points, out);                                              \
  }                                                                                                \
  static void test_values_##name(const Reference *r, const State *points, Lanes *out) {            \
    const Line *line = &r->line;                                                                   \
    tensor_test_values(line, n, q, points, out);                                                   \
  }                                                                                                \
  static void trace_##name(const Reference *r, const Lanes *in, bool across, Lanes *sides) {       \
    const Line *line = &r->line;                                                                   \
    if (across) tensor_trace(line, n, r->side_size, in, true, sides);                              \
    if (!across) tensor_trace(line, n, r->side_size, in, false, sides);                            \
  }                                                                                                \
  static void lift_##name(const Reference *r, const Lanes *sides, bool across, Lanes *out) {       \
    const Line *line = &r->line;                                                                   \
    if (across) tensor_lift(line, n, r->side_size, sides, true, out);                              \
    if (!across) tensor_lift(line, n, r->side_size, sides, false, out);                            \
  }                                                                                                \
  static void side_values_##name(const Line *line, const Lanes *block, State *points) {            \
    side_values(line, n, q, block, points);                                                        \
  }                                                                                                \
  static void side_along_##name(const Line *line, const Lanes *block, Point *points) {             \
    side_values_and_along(line, n, q, block, points);                                              \
  }                                                                                                \
  static void side_test_##name(const Line *line, const State *points, Lanes *block) {              \
    side_test_values(line, n, q, points, block);                                                   \
  }                                                                                                \
  static void side_test_along_##name(const Line *line, const Point *points, Lanes *block) {        \
    side_test_values_and_along(line, n, q, points, block);                                         \
  }                                                                                                \
  static void tensor_kernels_##name(ElementKernels *element, SideKernels *side) {                  \
    *element = (ElementKernels){values_##name,      test_fluxes_##name, test_derivatives_##name,   \
                                test_values_##name, trace_##name,       lift_##name};              \
    *side = (SideKernels){side_values_##name, side_along_##name, side_test_##name,                 \
                          side_test_along_##name};                                                 \
  }

#endif

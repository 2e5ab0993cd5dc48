/* Sum-factorised pieces on a line and on a square, for `n` nodes and `q` points each way. Where the
 * two are equal the points are the nodes, and nothing needs interpolating. A pointer `at_points`
 * names one entry of the first of an array of Point. */
#ifndef STRAKE_DG_KERNELS_SQUARE_KERNELS_H
#define STRAKE_DG_KERNELS_SQUARE_KERNELS_H

#include "dg/kernels/folded.h"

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
    line_product(&line->value, INTERPOLATES, q, n, in, SET, out);
  }
}

INLINE void differentiate_line(const Line *line, int n, int q, Strided in, Strided values,
                               Strided slopes) {
  if (n == q) {
    line_product(&line->slope, DIFFERENTIATES, q, n, in, SET, slopes);
    copy_line(n, in, values);
  } else {
    line_product_pair(&line->value, &line->slope, q, n, in, values, slopes);
  }
}

INLINE void spread_line(const Line *line, int n, int q, bool derivatives, Strided in,
                        Strided values, Strided slopes) {
  if (derivatives) {
    differentiate_line(line, n, q, in, values, slopes);
  } else {
    interpolate_line(line, n, q, in, values);
  }
}

INLINE void test_line(const Line *line, int n, int q, Strided in, Store store, Strided out) {
  if (n != q) {
    line_product(&line->test_value, TESTS_VALUES, n, q, in, store, out);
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
    line_product(&line->test_slope, TESTS_SLOPES, n, q, slopes, SET, out);
    test_line(line, n, q, values, ADD, out);
  } else {
    line_product_sum(&line->test_value, &line->test_slope, n, q, values, slopes, SET, out);
  }
}

INLINE Strided next_block(Strided ends, int n) {
  return strided(ends.start + VARIABLES * ON_SIDE(n), ends.stride);
}

INLINE void trace_line(const Line *line, int n, bool across, Strided in, Strided ends) {
  if (across) {
    line_product_pair(&line->end_value, &line->end_slope, 2, n, in, ends, next_block(ends, n));
  } else {
    line_product(&line->end_value, INTERPOLATES, 2, n, in, SET, ends);
  }
}

INLINE void lift_line(const Line *line, int n, bool across, Strided ends, Strided out) {
  if (across) {
    line_product_sum(&line->lift_value, &line->lift_slope, n, 2, ends, next_block(ends, n), ADD,
                     out);
  } else {
    line_product(&line->lift_value, TESTS_VALUES, n, 2, ends, ADD, out);
  }
}

INLINE void square_values(const Line *restrict line, int n, int q, const Lanes *restrict in,
                          Lanes *restrict at_points) {
  if (n == q) {
    for (int j = 0; j < n; j++) copy_line(n, strided(in + j * n, 1), point_row(at_points, n, j));
    return;
  }
  Lanes between[n * q];
  for (int j = 0; j < n; j++) {
    interpolate_line(line, n, q, strided(in + j * n, 1), strided(between + j * q, 1));
  }
  for (int i = 0; i < q; i++) {
    interpolate_line(line, n, q, strided(between + i, q), point_column(at_points, q, i));
  }
}

INLINE void square_test_values(const Line *restrict line, int n, int q,
                               const Lanes *restrict at_points, Store store, Lanes *restrict out) {
  if (n == q) {
    for (int j = 0; j < n; j++, out += n, at_points += n * POINT_STRIDE) {
      LINE_LOOP(i, 0, n) {
        const Lanes weighted = line->weight[j] * (line->weight[i] * at_points[i * POINT_STRIDE]);
        out[i] = store == ADD ? out[i] + weighted : weighted;
      }
    }
    return;
  }
  Lanes between[n * q];
  for (int i = 0; i < q; i++) {
    test_line(line, n, q, point_column(at_points, q, i), SET, strided(between + i, q));
  }
  for (int j = 0; j < n; j++) {
    test_line(line, n, q, strided(between + j * q, 1), store, strided(out + j * n, 1));
  }
}

/* Tests `first` and `second` with the basis's two derivatives, and `values`, unless NULL, with the
 * basis. */
INLINE void square_test_slopes(const Line *restrict line, int n, int q, const Lanes *values,
                               const Lanes *first, const Lanes *second, Lanes *restrict out) {
  Lanes with_slope[n * q];
  Lanes with_value[n * q];
  for (int i = 0; i < q; i++) {
    test_line(line, n, q, point_column(first, q, i), SET, strided(with_slope + i, q));
    if (values) {
      test_line_pair(line, n, q, point_column(values, q, i), point_column(second, q, i),
                     strided(with_value + i, q));
    } else {
      line_product(&line->test_slope, TESTS_SLOPES, n, q, point_column(second, q, i), SET,
                   strided(with_value + i, q));
    }
  }
  for (int j = 0; j < n; j++) {
    test_line_pair(line, n, q, strided(with_value + j * q, 1), strided(with_slope + j * q, 1),
                   strided(out + j * n, 1));
  }
}

#endif

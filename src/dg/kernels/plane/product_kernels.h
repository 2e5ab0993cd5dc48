/* The kernels of dg/reference.h on quadrilaterals and their sides. */
#ifndef STRAKE_DG_KERNELS_PLANE_PRODUCT_KERNELS_H
#define STRAKE_DG_KERNELS_PLANE_PRODUCT_KERNELS_H

#include "dg/kernels/square_kernels.h"

INLINE void tensor_values(const Line *restrict line, int n, int q, const Lanes *restrict in,
                          State *restrict points) {
  for (int v = 0; v < VARIABLES; v++) square_values(line, n, q, in + v * n * n, &points->of[v]);
}

/* How many rows of a square's points to hold at once: all, if they leave room in the cache. */
INLINE int rows_in_band(int q) {
  return q * q * sizeof(Point) <= 6000 ? q : 1;
}

/* Interpolates along the second axis once, then takes a band of rows of points at a time there and
 * back, so that all of it stays in the first-level cache. */
INLINE void tensor_test_fluxes(const Line *restrict line, int n, int q, const Lanes *restrict in,
                               bool derivatives, PointFluxes *fluxes, void *context,
                               Lanes *restrict out) {
  const int row_size = VARIABLES * n, band = rows_in_band(q);
  Lanes values[q * row_size];
  Lanes slopes[q * row_size];
  Point points[band * q];
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < n; i++) {
      const Strided column = strided(in + v * n * n + i, n);
      const Strided value = strided(values + v * n + i, row_size);
      const Strided slope = strided(slopes + v * n + i, row_size);
      if (n != q && derivatives) differentiate_line(line, n, q, column, value, slope);
      if (n != q && !derivatives) interpolate_line(line, n, q, column, value);
      if (n == q && derivatives)
        line_product(&line->slope, DIFFERENTIATES, n, n, column, SET, slope);
    }
  }
  for (int first = 0; first < q; first += band) {
    for (int j = 0; j < band; j++) {
      for (int v = 0; v < VARIABLES; v++) {
        const Lanes *row =
            n == q ? in + (v * n + first + j) * n : values + (first + j) * row_size + v * n;
        spread_line(line, n, q, derivatives, strided(row, 1), point_row(&points->value.of[v], q, j),
                    point_row(&points->derivative[0].of[v], q, j));
      }
    }
    for (int j = 0; j < band && derivatives; j++) {
      for (int v = 0; v < VARIABLES; v++) {
        interpolate_line(line, n, q, strided(slopes + (first + j) * row_size + v * n, 1),
                         point_row(&points->derivative[1].of[v], q, j));
      }
    }
    fluxes(context, first * q, band * q, points);
    for (int j = 0; j < band; j++) {
      for (int v = 0; v < VARIABLES; v++) {
        line_product(&line->test_slope, TESTS_SLOPES, n, q,
                     point_row(&points->derivative[0].of[v], q, j), SET,
                     strided(values + (first + j) * row_size + v * n, 1));
      }
    }
    for (int j = 0; j < band; j++) {
      for (int v = 0; v < VARIABLES; v++) {
        test_line(line, n, q, point_row(&points->derivative[1].of[v], q, j), SET,
                  strided(slopes + (first + j) * row_size + v * n, 1));
      }
    }
  }
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < n; i++) {
      test_line_pair(line, n, q, strided(values + v * n + i, row_size),
                     strided(slopes + v * n + i, row_size), strided(out + v * n * n + i, n));
    }
  }
}

INLINE void tensor_test_derivatives(const Line *restrict line, int n, int q,
                                    const Point *restrict points, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++) {
    square_test_slopes(line, n, q, NULL, &points->derivative[0].of[v], &points->derivative[1].of[v],
                       out + v * n * n);
  }
}

INLINE void tensor_test_values(const Line *restrict line, int n, int q,
                               const State *restrict points, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++)
    square_test_values(line, n, q, &points->of[v], ADD, out + v * n * n);
}

/* Where the two ends of the i-th line of nodes lie. Sides 2 and 3 run backwards. */
INLINE Strided ends_of_column(const Lanes *sides, ptrdiff_t side_size, int n, int i) {
  return strided(sides + i, 2 * side_size + (n - 1 - 2 * i));
}

INLINE Strided ends_of_row(const Lanes *sides, ptrdiff_t side_size, int n, int i) {
  return strided(sides + 3 * side_size + (n - 1 - i), -2 * side_size - (n - 1 - 2 * i));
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
  for (int v = 0; v < VARIABLES; v++) {
    interpolate_line(line, n, q, strided(block + v * n, 1), point_row(&points->of[v], q, 0));
  }
}

INLINE void side_values_and_along(const Line *restrict line, int n, int q,
                                  const Lanes *restrict block, Point *restrict points) {
  for (int v = 0; v < VARIABLES; v++) {
    differentiate_line(line, n, q, strided(block + v * n, 1), point_row(&points->value.of[v], q, 0),
                       point_row(&points->derivative[1].of[v], q, 0));
  }
}

INLINE void side_test_values(const Line *restrict line, int n, int q, const State *restrict points,
                             Lanes *restrict block) {
  for (int v = 0; v < VARIABLES; v++) {
    test_line(line, n, q, point_row(&points->of[v], q, 0), SET, strided(block + v * n, 1));
  }
}

INLINE void side_test_with_slopes(const Line *restrict line, int n, int q,
                                  const Point *restrict points, Lanes *restrict block,
                                  Lanes *restrict across) {
  test_line(line, n, q, point_row(&points->value.of[DENSITY], q, 0), SET, strided(block, 1));
  LINE_LOOP(i, 0, n) across[i] = lanes_of(0);
  for (int v = MOMENTUM; v < VARIABLES; v++) {
    test_line_pair(line, n, q, point_row(&points->value.of[v], q, 0),
                   point_row(&points->derivative[1].of[v], q, 0), strided(block + v * n, 1));
    test_line(line, n, q, point_row(&points->derivative[0].of[v], q, 0), SET,
              strided(across + v * n, 1));
  }
}

INLINE void face_test_fluxes(const Line *restrict line, int n, int q, Lanes *const nodes[2],
                             FaceFluxes *fluxes, void *context) {
  Point points[2][q];
  for (int side = 0; side < 2; side++) {
    side_values_and_along(line, n, q, nodes[side], points[side]);
    side_values(line, n, q, nodes[side] + VARIABLES * n, points[side]->derivative);
  }
  fluxes(context, 0, q, points[0], points[1]);
  for (int side = 0; side < 2; side++)
    side_test_with_slopes(line, n, q, points[side], nodes[side], nodes[side] + VARIABLES * n);
}

#endif

/* The kernels of dg/reference.h on hexahedra and their sides. The third axis is taken first, which
 * leaves one square for each of its points. */
#ifndef STRAKE_DG_KERNELS_SOLID_PRODUCT_KERNELS_H
#define STRAKE_DG_KERNELS_SOLID_PRODUCT_KERNELS_H

#include "dg/kernels/square_kernels.h"

/* A line through a pile of squares of n x n entries. */
INLINE Strided pillar(const Lanes *squares, int n, int i) {
  return strided(squares + i, n * n);
}

INLINE void tensor_values(const Line *restrict line, int n, int q, const Lanes *restrict in,
                          State *restrict points) {
  for (int v = 0; v < VARIABLES; v++, in += n * n * n) {
    Lanes squares[q * n * n];
    for (int i = 0; i < n * n; i++)
      interpolate_line(line, n, q, pillar(in, n, i), pillar(squares, n, i));
    for (int k = 0; k < q; k++) {
      square_values(line, n, q, squares + k * n * n, &points->of[v] + k * q * q * POINT_STRIDE);
    }
  }
}

/* Takes the squares of all variables, and of their slopes along the third axis, to the fluxes and
 * back in place. One row of points exists at a time, so all of it stays in the first-level cache.
 */
INLINE void test_square_of_fluxes(const Line *restrict line, int n, int q, bool derivatives,
                                  PointFluxes *fluxes, void *context, int first_point,
                                  Lanes *restrict values, Lanes *restrict slopes) {
  const int row_size = VARIABLES * n;
  Lanes rows[DIM][q * row_size]; /* the values, and their slopes along the second and third axes */
  Point points[q];
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < n; i++) {
      const int node = v * n * n + i, entry = v * n + i;
      spread_line(line, n, q, derivatives, strided(values + node, n),
                  strided(rows[0] + entry, row_size), strided(rows[1] + entry, row_size));
      if (derivatives)
        interpolate_line(line, n, q, strided(slopes + node, n), strided(rows[2] + entry, row_size));
    }
  }
  for (int j = 0; j < q; j++) {
    for (int v = 0; v < VARIABLES; v++) {
      const int start = j * row_size + v * n;
      spread_line(line, n, q, derivatives, strided(rows[0] + start, 1),
                  point_row(&points->value.of[v], q, 0),
                  point_row(&points->derivative[0].of[v], q, 0));
      for (int d = 1; d < DIM && derivatives; d++) {
        interpolate_line(line, n, q, strided(rows[d] + start, 1),
                         point_row(&points->derivative[d].of[v], q, 0));
      }
    }
    fluxes(context, first_point + j * q, q, points);
    for (int v = 0; v < VARIABLES; v++) {
      const int start = j * row_size + v * n;
      line_product(&line->test_slope, TESTS_SLOPES, n, q,
                   point_row(&points->derivative[0].of[v], q, 0), SET, strided(rows[0] + start, 1));
      EACH(d, 1, DIM) {
        test_line(line, n, q, point_row(&points->derivative[d].of[v], q, 0), SET,
                  strided(rows[d] + start, 1));
      }
    }
  }
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < n; i++) {
      const int node = v * n * n + i, entry = v * n + i;
      test_line_pair(line, n, q, strided(rows[0] + entry, row_size),
                     strided(rows[1] + entry, row_size), strided(values + node, n));
      test_line(line, n, q, strided(rows[2] + entry, row_size), SET, strided(slopes + node, n));
    }
  }
}

/* Tests `fluxes` with the slopes along a line, whose `weight` is that of the axes done so far, and
 * gives what those left in `out` the weights of this one. */
INLINE void weigh_in_slopes(const Line *line, int n, Strided fluxes, double weight, Strided out) {
  Lanes tested[MAX_NODES];
  line_product(&line->test_slope, TESTS_SLOPES, n, n, fluxes, SET, strided(tested, 1));
  LINE_LOOP(i, 0, n) {
    Lanes *target = out.start + i * out.stride;
    *target = line->weight[i] * *target + weight * tested[i];
  }
}

/* Where the points are the nodes, each axis needs one product on the way in and one back. */
INLINE void test_fluxes_at_nodes(const Line *restrict line, int n, const Lanes *restrict in,
                                 bool derivatives, PointFluxes *fluxes, void *context,
                                 Lanes *restrict out) {
  const int square = n * n, cube = n * square;
  Lanes third[VARIABLES * cube]; /* the slopes along that axis, and then the fluxes */
  Point points[square];
  for (int v = 0; v < VARIABLES && derivatives; v++) {
    for (int i = 0; i < square; i++) {
      line_product(&line->slope, DIFFERENTIATES, n, n, pillar(in + v * cube, n, i), SET,
                   pillar(third + v * cube, n, i));
    }
  }
  for (int k = 0; k < n; k++) {
    for (int v = 0; v < VARIABLES; v++) {
      const int level = v * cube + k * square;
      for (int j = 0; j < n; j++) {
        spread_line(line, n, n, derivatives, strided(in + level + j * n, 1),
                    point_row(&points->value.of[v], n, j),
                    point_row(&points->derivative[0].of[v], n, j));
        if (!derivatives) continue;
        line_product(&line->slope, DIFFERENTIATES, n, n, strided(in + level + j, n), SET,
                     point_column(&points->derivative[1].of[v], n, j));
        copy_line(n, strided(third + level + j * n, 1),
                  point_row(&points->derivative[2].of[v], n, j));
      }
    }
    fluxes(context, k * square, square, points);
    for (int v = 0; v < VARIABLES; v++) {
      const int level = v * cube + k * square;
      for (int j = 0; j < n; j++) {
        line_product(&line->test_slope, TESTS_SLOPES, n, n,
                     point_row(&points->derivative[0].of[v], n, j), SET,
                     strided(out + level + j * n, 1));
        copy_line(n, point_row(&points->derivative[2].of[v], n, j),
                  strided(third + level + j * n, 1));
      }
      for (int i = 0; i < n; i++) {
        weigh_in_slopes(line, n, point_column(&points->derivative[1].of[v], n, i), line->weight[i],
                        strided(out + level + i, n));
      }
    }
  }
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < square; i++) {
      weigh_in_slopes(line, n, pillar(third + v * cube, n, i),
                      line->weight[i % n] * line->weight[i / n], pillar(out + v * cube, n, i));
    }
  }
}

INLINE void tensor_test_fluxes(const Line *restrict line, int n, int q, const Lanes *restrict in,
                               bool derivatives, PointFluxes *fluxes, void *context,
                               Lanes *restrict out) {
  if (n == q) {
    test_fluxes_at_nodes(line, n, in, derivatives, fluxes, context, out);
    return;
  }
  const int level_size = VARIABLES * n * n;
  Lanes values[q * level_size];
  Lanes slopes[q * level_size];
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < n * n; i++) {
      const int entry = v * n * n + i;
      spread_line(line, n, q, derivatives, pillar(in + v * n * n * n, n, i),
                  strided(values + entry, level_size), strided(slopes + entry, level_size));
    }
  }
  for (int k = 0; k < q; k++) {
    test_square_of_fluxes(line, n, q, derivatives, fluxes, context, k * q * q,
                          values + k * level_size, slopes + k * level_size);
  }
  for (int v = 0; v < VARIABLES; v++) {
    for (int i = 0; i < n * n; i++) {
      const int entry = v * n * n + i;
      test_line_pair(line, n, q, strided(values + entry, level_size),
                     strided(slopes + entry, level_size), pillar(out + v * n * n * n, n, i));
    }
  }
}

INLINE void tensor_test_derivatives(const Line *restrict line, int n, int q,
                                    const Point *restrict points, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++, out += n * n * n) {
    Lanes with_value[q * n * n];
    Lanes with_slope[q * n * n];
    for (int k = 0; k < q; k++) {
      const State *flux = points[k * q * q].derivative;
      square_test_slopes(line, n, q, NULL, &flux[0].of[v], &flux[1].of[v], with_value + k * n * n);
      square_test_values(line, n, q, &flux[2].of[v], SET, with_slope + k * n * n);
    }
    for (int i = 0; i < n * n; i++) {
      test_line_pair(line, n, q, pillar(with_value, n, i), pillar(with_slope, n, i),
                     pillar(out, n, i));
    }
  }
}

INLINE void tensor_test_values(const Line *restrict line, int n, int q,
                               const State *restrict points, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++, out += n * n * n) {
    Lanes squares[q * n * n];
    for (int k = 0; k < q; k++) {
      square_test_values(line, n, q, &points->of[v] + k * q * q * POINT_STRIDE, SET,
                         squares + k * n * n);
    }
    for (int i = 0; i < n * n; i++)
      test_line(line, n, q, pillar(squares, n, i), ADD, pillar(out, n, i));
  }
}

/* The line of coefficients along an axis that ends on node (i, j) of that axis's two sides. */
INLINE Strided line_along(const Lanes *coefficients, int n, int axis, int i, int j) {
  const int stride[DIM] = {1, n, n * n};
  const int start =
      i * stride[shape_axis_along(2 * axis, 0)] + j * stride[shape_axis_along(2 * axis, 1)];
  return strided(coefficients + start, stride[axis]);
}

INLINE Strided ends_along(const Lanes *sides, ptrdiff_t side_size, int n, int axis, int i, int j) {
  return strided(sides + 2 * axis * side_size + j * n + i, side_size);
}

INLINE void tensor_trace(const Line *restrict line, int n, int side_size, const Lanes *restrict in,
                         bool across, Lanes *restrict sides) {
  for (int v = 0; v < VARIABLES; v++, in += n * n * n, sides += n * n) {
    EACH(axis, 0, DIM) {
      for (int j = 0; j < n; j++) {
        LINE_LOOP(i, 0, n) {
          trace_line(line, n, across, line_along(in, n, axis, i, j),
                     ends_along(sides, side_size, n, axis, i, j));
        }
      }
    }
  }
}

INLINE void tensor_lift(const Line *restrict line, int n, int side_size,
                        const Lanes *restrict sides, bool across, Lanes *restrict out) {
  for (int v = 0; v < VARIABLES; v++, out += n * n * n, sides += n * n) {
    EACH(axis, 0, DIM) {
      for (int j = 0; j < n; j++) {
        LINE_LOOP(i, 0, n) {
          lift_line(line, n, across, ends_along(sides, side_size, n, axis, i, j),
                    line_along(out, n, axis, i, j));
        }
      }
    }
  }
}

INLINE void side_values(const Line *restrict line, int n, int q, const Lanes *restrict block,
                        State *restrict points) {
  for (int v = 0; v < VARIABLES; v++) square_values(line, n, q, block + v * n * n, &points->of[v]);
}

INLINE void side_values_and_along(const Line *restrict line, int n, int q,
                                  const Lanes *restrict block, Point *restrict points) {
  for (int v = 0; v < VARIABLES; v++, block += n * n) {
    for (int j = 0; j < n && n == q; j++) {
      differentiate_line(line, n, n, strided(block + j * n, 1),
                         point_row(&points->value.of[v], n, j),
                         point_row(&points->derivative[1].of[v], n, j));
      line_product(&line->slope, DIFFERENTIATES, n, n, strided(block + j, n), SET,
                   point_column(&points->derivative[2].of[v], n, j));
    }
    if (n == q) continue;
    Lanes values[q * n];
    Lanes slopes[q * n];
    for (int i = 0; i < n; i++) {
      differentiate_line(line, n, q, strided(block + i, n), strided(values + i, n),
                         strided(slopes + i, n));
    }
    for (int j = 0; j < q; j++) {
      differentiate_line(line, n, q, strided(values + j * n, 1),
                         point_row(&points->value.of[v], q, j),
                         point_row(&points->derivative[1].of[v], q, j));
      interpolate_line(line, n, q, strided(slopes + j * n, 1),
                       point_row(&points->derivative[2].of[v], q, j));
    }
  }
}

INLINE void side_test_values(const Line *restrict line, int n, int q, const State *restrict points,
                             Lanes *restrict block) {
  for (int v = 0; v < VARIABLES; v++)
    square_test_values(line, n, q, &points->of[v], SET, block + v * n * n);
}

INLINE void side_test_with_slopes(const Line *restrict line, int n, int q,
                                  const Point *restrict points, Lanes *restrict block,
                                  Lanes *restrict across) {
  square_test_values(line, n, q, &points->value.of[DENSITY], SET, block);
  for (int i = 0; i < n * n; i++) across[i] = lanes_of(0);
  for (int v = MOMENTUM; v < VARIABLES; v++) {
    square_test_slopes(line, n, q, &points->value.of[v], &points->derivative[1].of[v],
                       &points->derivative[2].of[v], block + v * n * n);
    square_test_values(line, n, q, &points->derivative[0].of[v], SET, across + v * n * n);
  }
}

#endif

/* Takes both sides of a quadrilateral face to the fluxes and back in place. One row of points
 * exists at a time: with eight lanes, all of them would overflow the first-level cache. */
#ifndef STRAKE_DG_KERNELS_SOLID_FACE_KERNELS_H
#define STRAKE_DG_KERNELS_SOLID_FACE_KERNELS_H

#include "dg/kernels/square_kernels.h"

/* What the second axis makes of a side, as [row of points][part][variable][node]. */
enum { ROW_VALUE, ROW_SLOPE, ROW_ACROSS, ROW_PARTS };

INLINE Strided part_column(const Lanes *rows, int n, int part, int v, int i) {
  return strided(rows + (part * VARIABLES + v) * n + i, ROW_PARTS * VARIABLES * n);
}

INLINE Strided part_row(const Lanes *rows, int n, int part, int v, int j) {
  return strided(rows + ((j * ROW_PARTS + part) * VARIABLES + v) * n, 1);
}

INLINE void side_to_rows(const Line *restrict line, int n, int q, const Lanes *restrict nodes,
                         Lanes *restrict rows) {
  for (int v = 0; v < VARIABLES; v++, nodes += n * n) {
    for (int i = 0; i < n; i++) {
      const Strided column = strided(nodes + i, n);
      differentiate_line(line, n, q, column, part_column(rows, n, ROW_VALUE, v, i),
                         part_column(rows, n, ROW_SLOPE, v, i));
      interpolate_line(line, n, q, next_block(column, n), part_column(rows, n, ROW_ACROSS, v, i));
    }
  }
}

INLINE void row_to_points(const Line *restrict line, int n, int q, const Lanes *restrict rows,
                          int j, Point *restrict points) {
  for (int v = 0; v < VARIABLES; v++) {
    differentiate_line(line, n, q, part_row(rows, n, ROW_VALUE, v, j),
                       point_row(&points->value.of[v], q, 0),
                       point_row(&points->derivative[1].of[v], q, 0));
    interpolate_line(line, n, q, part_row(rows, n, ROW_SLOPE, v, j),
                     point_row(&points->derivative[2].of[v], q, 0));
    interpolate_line(line, n, q, part_row(rows, n, ROW_ACROSS, v, j),
                     point_row(&points->derivative[0].of[v], q, 0));
  }
}

INLINE void row_from_points(const Line *restrict line, int n, int q, const Point *restrict points,
                            int j, Lanes *restrict rows) {
  test_line(line, n, q, point_row(&points->value.of[DENSITY], q, 0), SET,
            part_row(rows, n, ROW_VALUE, DENSITY, j));
  for (int v = MOMENTUM; v < VARIABLES; v++) {
    test_line_pair(line, n, q, point_row(&points->value.of[v], q, 0),
                   point_row(&points->derivative[1].of[v], q, 0),
                   part_row(rows, n, ROW_VALUE, v, j));
    test_line(line, n, q, point_row(&points->derivative[2].of[v], q, 0), SET,
              part_row(rows, n, ROW_SLOPE, v, j));
    test_line(line, n, q, point_row(&points->derivative[0].of[v], q, 0), SET,
              part_row(rows, n, ROW_ACROSS, v, j));
  }
}

INLINE void side_from_rows(const Line *restrict line, int n, int q, const Lanes *restrict rows,
                           Lanes *restrict nodes) {
  for (int i = 0; i < n; i++)
    test_line(line, n, q, part_column(rows, n, ROW_VALUE, DENSITY, i), SET, strided(nodes + i, n));
  for (int i = 0; i < n * n; i++) nodes[VARIABLES * n * n + i] = lanes_of(0);
  for (int v = MOMENTUM; v < VARIABLES; v++) {
    for (int i = 0; i < n; i++) {
      const Strided column = strided(nodes + v * n * n + i, n);
      test_line_pair(line, n, q, part_column(rows, n, ROW_VALUE, v, i),
                     part_column(rows, n, ROW_SLOPE, v, i), column);
      test_line(line, n, q, part_column(rows, n, ROW_ACROSS, v, i), SET, next_block(column, n));
    }
  }
}

INLINE void face_test_fluxes(const Line *restrict line, int n, int q, Lanes *const nodes[2],
                             FaceFluxes *fluxes, void *context) {
  Lanes rows[2][q * ROW_PARTS * VARIABLES * n];
  Point points[2][q];
  for (int side = 0; side < 2; side++) side_to_rows(line, n, q, nodes[side], rows[side]);
  for (int j = 0; j < q; j++) {
    for (int side = 0; side < 2; side++) row_to_points(line, n, q, rows[side], j, points[side]);
    fluxes(context, j * q, q, points[0], points[1]);
    for (int side = 0; side < 2; side++) row_from_points(line, n, q, points[side], j, rows[side]);
  }
  for (int side = 0; side < 2; side++) side_from_rows(line, n, q, rows[side], nodes[side]);
}

#endif

#include "output/fields/vtk_cells.h"

static void add_point(VtkPolygon *polygon, int i, int j) {
  polygon->at[polygon->count][0] = i;
  polygon->at[polygon->count++][1] = j;
}

/* Corners, then sides anticlockwise, then the inner triangle in the same way. */
VtkPolygon vtk_triangle(int degree) {
  VtkPolygon polygon = {.type = VTK_LAGRANGE_TRIANGLE};
  for (int low = 0, n = degree; n >= 0; low++, n -= 3) {
    add_point(&polygon, low, low);
    if (n == 0) break;
    add_point(&polygon, low + n, low);
    add_point(&polygon, low, low + n);
    for (int s = 1; s < n; s++) add_point(&polygon, low + s, low);
    for (int s = 1; s < n; s++) add_point(&polygon, low + n - s, low + s);
    for (int s = 1; s < n; s++) add_point(&polygon, low, low + n - s);
  }
  return polygon;
}

/* Corners, then sides, each along its axis, then the inner rows. */
VtkPolygon vtk_quadrilateral(int degree) {
  const int n = degree;
  VtkPolygon polygon = {.type = VTK_LAGRANGE_QUADRILATERAL};
  add_point(&polygon, 0, 0);
  add_point(&polygon, n, 0);
  add_point(&polygon, n, n);
  add_point(&polygon, 0, n);
  for (int s = 1; s < n; s++) add_point(&polygon, s, 0);
  for (int s = 1; s < n; s++) add_point(&polygon, n, s);
  for (int s = 1; s < n; s++) add_point(&polygon, s, n);
  for (int s = 1; s < n; s++) add_point(&polygon, 0, s);
  for (int j = 1; j < n; j++)
    for (int i = 1; i < n; i++) add_point(&polygon, i, j);
  return polygon;
}

#include "output/fields/vtk_cells.h"

static void add_point(VtkCell *cell, int degree, int i, int j) {
  cell->node[cell->count++] = j * (degree + 1) + i;
}

/* Corners, then sides, each along its axis, then the inner rows. */
void vtk_quadrilateral_make(int degree, VtkCell *cell) {
  const int n = degree;
  *cell = (VtkCell){.type = VTK_LAGRANGE_QUADRILATERAL};
  add_point(cell, n, 0, 0);
  add_point(cell, n, n, 0);
  add_point(cell, n, n, n);
  add_point(cell, n, 0, n);
  for (int s = 1; s < n; s++) add_point(cell, n, s, 0);
  for (int s = 1; s < n; s++) add_point(cell, n, n, s);
  for (int s = 1; s < n; s++) add_point(cell, n, s, n);
  for (int s = 1; s < n; s++) add_point(cell, n, 0, s);
  for (int j = 1; j < n; j++)
    for (int i = 1; i < n; i++) add_point(cell, n, i, j);
}

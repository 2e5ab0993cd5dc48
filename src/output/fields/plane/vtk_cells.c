#include "output/fields/vtk_cells.h"

static void add_point(VtkCell *cell, int degree, int i, int j) {
  cell->node[cell->count++] = lattice_index(TRIANGLE, degree, i, j);
}

/* Corners, then sides anticlockwise, then the inner triangle in the same way. */
static void make_triangle(int degree, VtkCell *cell) {
  *cell = (VtkCell){.type = VTK_LAGRANGE_TRIANGLE};
  for (int low = 0, n = degree; n >= 0; low++, n -= 3) {
    add_point(cell, degree, low, low);
    if (n == 0) break;
    add_point(cell, degree, low + n, low);
    add_point(cell, degree, low, low + n);
    for (int s = 1; s < n; s++) add_point(cell, degree, low + s, low);
    for (int s = 1; s < n; s++) add_point(cell, degree, low + n - s, low + s);
    for (int s = 1; s < n; s++) add_point(cell, degree, low, low + n - s);
  }
}

void vtk_cell_make(Shape shape, int degree, VtkCell *cell) {
  (shape == TRIANGLE ? make_triangle : vtk_quadrilateral_make)(degree, cell);
}

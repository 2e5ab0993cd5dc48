#include "output/fields/vtk_cells.h"

void vtk_cell_make(Shape shape, int degree, VtkCell *cell) {
  const VtkPolygon polygon = shape == TRIANGLE ? vtk_triangle(degree) : vtk_quadrilateral(degree);
  *cell = (VtkCell){.type = polygon.type, .lattice = shape, .count = polygon.count};
  for (int p = 0; p < polygon.count; p++)
    cell->node[p] = lattice_index(shape, degree, polygon.at[p][0], polygon.at[p][1]);
}

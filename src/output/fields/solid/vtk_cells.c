#include "output/fields/vtk_cells.h"

/* The parts of a hexahedron in VTK's order. Along each axis a part lies at the low end (0), at the
 * high end (1), or runs between them (-). The last two edges are in the order of files older than
 * version 2.1, as ours say they are because meshio reads no newer; VTK 9 exchanges them itself. */
static const char parts[][DIM + 1] = {
    "000", "100", "110", "010", "001", "101", "111", "011", /* corners */
    "-00", "1-0", "-10", "0-0", "-01", "1-1", "-11", "0-1", /* edges of the bottom and top */
    "00-", "10-", "01-", "11-",                             /* edges between them */
    "0--", "1--", "-0-", "-1-", "--0", "--1",               /* faces */
    "---",
};

void vtk_cell_make(Shape shape, int degree, VtkCell *cell) {
  *cell = (VtkCell){.type = VTK_LAGRANGE_HEXAHEDRON};
  for (unsigned part = 0; part < sizeof parts / sizeof *parts; part++) {
    int first[DIM], last[DIM];
    for (int d = 0; d < DIM; d++) {
      const bool runs = parts[part][d] == '-';
      first[d] = runs ? 1 : (parts[part][d] - '0') * degree;
      last[d] = runs ? degree - 1 : first[d];
    }
    for (int k = first[2]; k <= last[2]; k++)
      for (int j = first[1]; j <= last[1]; j++)
        for (int i = first[0]; i <= last[0]; i++)
          cell->node[cell->count++] = lattice_index(shape, degree, i, j, k);
  }
}

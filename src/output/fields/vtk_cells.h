/* VTK's Lagrange cells, and the order of their points. */
#ifndef STRAKE_OUTPUT_FIELDS_VTK_CELLS_H
#define STRAKE_OUTPUT_FIELDS_VTK_CELLS_H

#include "element/shape.h"

#include <stdint.h>

enum { VTK_LAGRANGE_TRIANGLE = 69, VTK_LAGRANGE_QUADRILATERAL = 70, VTK_LAGRANGE_HEXAHEDRON = 72 };

/* Each of VTK's points is a node of the lattice in element/lattice.h. */
typedef struct {
  uint8_t type;
  int count;
  int node[MAX_MODES];
} VtkCell;

void vtk_cell_make(Shape shape, int degree, VtkCell *cell);

/* Node (i, j) is j (degree + 1) + i, in either dimension. */
void vtk_quadrilateral_make(int degree, VtkCell *cell);

#endif

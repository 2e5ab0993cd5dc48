/* VTK's Lagrange cells, and the order of their points. */
#ifndef STRAKE_OUTPUT_FIELDS_VTK_CELLS_H
#define STRAKE_OUTPUT_FIELDS_VTK_CELLS_H

#include "element/shape.h"

#include <stdint.h>

enum {
  VTK_LAGRANGE_TRIANGLE = 69,
  VTK_LAGRANGE_QUADRILATERAL,
  VTK_LAGRANGE_TETRAHEDRON,
  VTK_LAGRANGE_HEXAHEDRON,
  VTK_LAGRANGE_WEDGE,
};

/* Each of VTK's points is a node of the lattice in element/lattice.h. */
typedef struct {
  uint8_t type;
  Shape lattice; /* the element's shape, or the product shape that is collapsed onto it */
  int count;
  int node[MAX_MODES];
} VtkCell;

void vtk_cell_make(Shape shape, int degree, VtkCell *cell);

/* A triangle or quadrilateral, in either dimension, with the lattice's (i, j) for each point. */
typedef struct {
  uint8_t type;
  int count;
  int at[(MAX_ORDER + 1) * (MAX_ORDER + 1)][2];
} VtkPolygon;

VtkPolygon vtk_triangle(int degree);
VtkPolygon vtk_quadrilateral(int degree);

#endif

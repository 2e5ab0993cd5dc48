/* Equally spaced nodes and their Lagrange basis, which describe curved geometry.
 * Node (i, j, k) lies at (2i/order - 1, 2j/order - 1, 2k/order - 1); those in the shape are
 * numbered with i fastest and k slowest. There are shape_modes(shape, order) nodes, for orders 1 to
 * MAX_ORDER. */
#ifndef STRAKE_ELEMENT_LATTICE_H
#define STRAKE_ELEMENT_LATTICE_H

#include "element/shape.h"

void lattice_point(Shape shape, int order, int node, double reference[DIM]);

/* The node at `position` in a side's own lattice, whose first coordinate runs fastest. */
int lattice_side_node(Shape shape, int order, int side, int position);

/* Either output may be NULL. */
void lattice_evaluate(Shape shape, int order, const double reference[DIM], double *values,
                      double (*gradients)[DIM]);

#endif

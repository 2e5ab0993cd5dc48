/* The part of element/lattice.h that belongs to 3D. */
#ifndef STRAKE_ELEMENT_SOLID_LATTICE_H
#define STRAKE_ELEMENT_SOLID_LATTICE_H

#include "element/lattice.h"

/* The (i, j, k) of a node: the inverse of lattice_index. */
void lattice_indices(Shape shape, int order, int node, int at[DIM]);

/* The (i, j) of a node in a face's own lattice. */
static inline void lattice_face_indices(FaceShape face, int order, int node, int at[SIDE_DIM]) {
  at[1] = 0;
  for (int row = order + 1; node >= row && row > 0; row -= face == TRIANGULAR_FACE) {
    node -= row;
    at[1]++;
  }
  at[0] = node;
}

#endif

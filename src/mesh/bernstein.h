/* Polynomials in Bernstein's form, whose coefficients bound them. */
#ifndef STRAKE_MESH_BERNSTEIN_H
#define STRAKE_MESH_BERNSTEIN_H

#include "mesh/mesh.h"

/* Of a Jacobian determinant, along one axis. */
enum { MAX_BERNSTEIN_TERMS = DIM * MAX_GEOMETRIC_ORDER };

/* Where a line along an axis starts in a grid of `count` terms each way, and its step. */
typedef struct {
  int first, stride;
} GridLine;

static inline GridLine grid_line(int count, int axis, int line) {
  const int stride = axis == 0 ? 1 : axis == 1 ? count : count * count;
  return (GridLine){line % stride + line / stride * stride * count, stride};
}

/* A point of the equally spaced grid on the unit square or cube. */
static inline void grid_shares(int degree, int point, double share[DIM]) {
  for (int d = 0; d < DIM; d++, point /= degree + 1)
    share[d] = (double)(point % (degree + 1)) / degree;
}

/* Values on an equally spaced grid become coefficients. They lie `spacing` numbers apart. */
void bernstein_from_values(double *terms, int spacing, int degree);

#endif

/* The triangle (-1, -1), (1, -1), (-1, 1): an element in 2D, and in 3D a face and a prism's
 * section. */
#ifndef STRAKE_ELEMENT_TRIANGLE_H
#define STRAKE_ELEMENT_TRIANGLE_H

#include "element/quadrature.h"

enum { MAX_TRIANGLE_MODES = (MAX_ORDER + 1) * (MAX_ORDER + 2) / 2 };

static inline int triangle_modes(int order) {
  return (order + 1) * (order + 2) / 2;
}

/* Orthonormal Dubiner polynomials, by ascending total degree. Either output may be NULL. */
void triangle_basis(int order, const double reference[2], double *values, double (*gradients)[2]);

/* Exact to `degree`: fully symmetric up to 18, and a collapsed product above. Returns its count,
 * which is at most MAX_LINE_POINTS squared. */
int triangle_rule(int degree, double (*points)[2], double *weights);

/* Points inside it that determine a polynomial of an order, numbered as a lattice and as symmetric.
 */
void triangle_nodes(int order, double (*points)[2]);

#endif

/* The solution's basis. Every kind is orthogonal on the reference shape.
 *   product shape: products of Lagrange polynomials on the Gauss points, first coordinate fastest
 *   prism:         the triangle's, which runs fastest, times those of the last coordinate
 *   others:        orthonormal, by ascending degree, so that the first is constant */
#ifndef STRAKE_ELEMENT_BASIS_H
#define STRAKE_ELEMENT_BASIS_H

#include "element/shape.h"

typedef struct {
  Shape shape;
  int order, modes;
  double node[MAX_ORDER + 1], node_weight[MAX_ORDER + 1]; /* the order + 1 Gauss points */
} Basis;

Basis basis_make(Shape shape, int order);

/* The modes of a product shape that lie on a line from the opposite side up to a node of `side`. */
typedef struct {
  int first, stride;
} NodeLine;

NodeLine basis_node_line(int nodes, int side, int node);

/* Valid on the whole closed shape, vertices included. Either output may be NULL. */
void basis_evaluate(const Basis *basis, const double reference[DIM], double *values,
                    double (*gradients)[DIM]);

/* Lagrange polynomials on any distinct nodes. Either output may be NULL. */
void lagrange_evaluate(int count, const double *nodes, double x, double *values,
                       double *derivatives);

/* Their products on the square or cube, first coordinate fastest, for at most MAX_ORDER + 1 nodes.
 */
void lagrange_product_evaluate(int count, const double *nodes, const double reference[DIM],
                               double *values, double (*gradients)[DIM]);

/* At a point, the values of `count` polynomials whose coefficients are [polynomial][mode]. */
void basis_combine(const Basis *basis, const double reference[DIM], const double *coefficients,
                   int count, double *values);

#endif

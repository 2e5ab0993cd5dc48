#ifndef STRAKE_ELEMENT_QUADRATURE_H
#define STRAKE_ELEMENT_QUADRATURE_H

#include "element/shape.h"

enum {
  MAX_QUADRATURE_DEGREE = DIM == 2 ? 31 : 25, /* a face's points must fit a thread's stack */
  MAX_LINE_POINTS = MAX_QUADRATURE_DEGREE / 2 + 1,
  MAX_SIDE_POINTS = ON_SIDE(MAX_LINE_POINTS),
  MAX_POINTS = IN_CELL(MAX_LINE_POINTS),
};

/* Points inside the reference shape, with positive weights that sum to its volume. */
typedef struct {
  int count;
  double point[MAX_POINTS][DIM];
  double weight[MAX_POINTS];
} Quadrature;

/* The same in a side's own coordinates. */
typedef struct {
  int count;
  double point[MAX_SIDE_POINTS][SIDE_DIM];
  double weight[MAX_SIDE_POINTS];
} SideQuadrature;

static inline int line_points_for_degree(int degree) {
  return degree / 2 + 1;
}

/* Gauss-Legendre on [-1, 1], ascending and exactly symmetric. */
void quadrature_gauss(int count, double *points, double *weights);

/* Products of `count` Gauss points each way, with the first coordinate fastest. */
void quadrature_product(int count, Quadrature *rule);
void quadrature_for_side(int count, SideQuadrature *rule);

/* Exact to `degree`. On product shapes, that product; on triangles, triangle_rule; on tetrahedra,
 * fully symmetric up to 10. Other solids have the rule of their side 0 at each of some levels of
 * the last coordinate, which runs slowest.
 */
void quadrature_for_shape(Shape shape, int degree, Quadrature *rule);
void quadrature_for_face(FaceShape face, int degree, SideQuadrature *rule);

#endif

/* A uniform flow stays so if the rule is exact, along each axis, for the derivative of a basis
 * function times that axis's cofactor. The sum of the cofactors' derivatives is zero at every
 * point. */
#include "base/tuples.h"
#include "dg/space.h"
#include "mesh/geometry.h"

/* Of a cofactor, relative to its size. */
static const double ROUND_OFF = 1e-13;

/* Off every symmetry, so that no term vanishes there by chance. */
static const double SAMPLED_AT[] = {0.57, -0.83, 0.31};

/* The difference of order `degree` over equal steps shows a term of that degree, if none is higher.
 */
static bool cofactor_has_degree(const Mesh *mesh, int element, int axis, int degree) {
  double where[DIM], difference[DIM] = {0}, size = 0, weight = 1;
  for (int d = 0; d < DIM; d++) where[d] = SAMPLED_AT[d];
  for (int i = 0; i <= degree; i++) {
    double jacobian[DIM][DIM], cofactor[DIM][DIM];
    where[axis] = 2.0 * i / degree - 1;
    mesh_map(mesh, element, where, NULL, jacobian);
    matrix_cofactors(jacobian, cofactor);
    for (int d = 0; d < DIM; d++) difference[d] += weight * cofactor[axis][d];
    size += fabs(weight) * tuple_norm(cofactor[axis]);
    weight *= -(double)(degree - i) / (i + 1);
  }
  return tuple_norm(difference) > ROUND_OFF * size;
}

int space_quadrature_degree(const Mesh *mesh, const SpaceMethod *method) {
  int degree = method->quadrature;
  for (int e = 0; e < mesh->element_count; e++) {
    /* An extruded element's cofactors have only the degree of its map, as in 2D. */
    const int least = mesh->elements[e].order;
    for (int of_cofactor = SIDE_DIM * least; method->order + of_cofactor - 1 > degree;
         of_cofactor--) {
      bool found = of_cofactor == least;
      for (int axis = 0; axis < DIM && !found; axis++)
        found = cofactor_has_degree(mesh, e, axis, of_cofactor);
      if (found) degree = method->order + of_cofactor - 1;
    }
  }
  return degree;
}

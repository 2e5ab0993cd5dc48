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

/* A cofactor, and a line of reference points on which it is sampled. */
typedef struct {
  int axis;
  double direction[DIM];
} Probe;

/* The difference of order `degree` over equal steps shows a term of that degree, if none is higher.
 */
static bool cofactor_has_degree(const Mesh *mesh, int element, Probe probe, int degree) {
  double difference[DIM] = {0}, size = 0, weight = 1;
  for (int i = 0; i <= degree; i++) {
    double where[DIM], jacobian[DIM][DIM], cofactor[DIM][DIM];
    for (int d = 0; d < DIM; d++)
      where[d] =
          probe.direction[d] == 0 ? SAMPLED_AT[d] : probe.direction[d] * (2.0 * i / degree - 1);
    mesh_map(mesh, element, where, NULL, jacobian);
    matrix_cofactors(jacobian, cofactor);
    for (int d = 0; d < DIM; d++) difference[d] += weight * cofactor[probe.axis][d];
    size += fabs(weight) * tuple_norm(cofactor[probe.axis]);
    weight *= -(double)(degree - i) / (i + 1);
  }
  return tuple_norm(difference) > ROUND_OFF * size;
}

/* Whether the rule needs `extra` degrees above the order. Across a prism's triangle that is one
 * more than along a line, for its edges. */
static bool needs_extra(const Mesh *mesh, int element, int extra) {
  const bool product = mesh->elements[element].shape == PRODUCT_SHAPE;
  for (int axis = 0; axis < DIM; axis++) {
    const bool on_line = product || axis == DIM - 1;
    Probe probe = {.axis = axis};
    probe.direction[axis] = 1;
    if (!on_line) probe.direction[1 - axis] = -0.79;
    if (cofactor_has_degree(mesh, element, probe, extra + on_line)) return true;
  }
  return false;
}

int space_quadrature_degree(const Mesh *mesh, const SpaceMethod *method) {
  int degree = method->quadrature;
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    const bool triangular = shape_side_shape(element->shape, 0) != PRODUCT_FACE;
    const bool swept = shape_has_opposite_sides(element->shape);
    const int most = SIDE_DIM * element->order - (triangular && !swept ? 2 : 1);
    /* An extruded element's cofactors have only the degree of its map, as in 2D. */
    const int least = swept ? element->order - 1 : most;
    for (int extra = most; method->order + extra > degree; extra--) {
      if (extra == least || needs_extra(mesh, e, extra)) degree = method->order + extra;
    }
  }
  return degree;
}

/* An element's coefficients for a flow that is given by a formula. */
#ifndef STRAKE_TESTS_PROJECTION_H
#define STRAKE_TESTS_PROJECTION_H

#include "element/basis.h"
#include "element/quadrature.h"
#include "mesh/geometry.h"
#include "output/solution.h"

#include <string.h>

typedef void FlowFormula(const double position[DIM], double time, double flow[FLOW_VALUES]);

/* In reference space, where the bases are orthogonal. */
static inline void project_formula(const Solution *solution, FlowFormula *formula, double time,
                                   int element, double *coefficients) {
  const Mesh *mesh = solution->mesh;
  const Basis basis = basis_make(mesh->elements[element].shape, solution->order);
  Quadrature rule;
  quadrature_for_shape(basis.shape, 2 * basis.order, &rule);
  double norms[MAX_MODES] = {0};
  memset(coefficients, 0, sizeof(double) * VARIABLES * basis.modes);
  for (int p = 0; p < rule.count; p++) {
    double position[DIM], flow[FLOW_VALUES], conserved[VARIABLES], values[MAX_MODES];
    mesh_map(mesh, element, rule.point[p], position, NULL);
    formula(position, time, flow);
    flow_to_conserved(&solution->gas, flow, conserved);
    if (basis.shape == PRODUCT_SHAPE) {
      norms[p] = 1;
      for (int v = 0; v < VARIABLES; v++) coefficients[v * basis.modes + p] = conserved[v];
      continue;
    }
    basis_evaluate(&basis, rule.point[p], values, NULL);
    for (int m = 0; m < basis.modes; m++) {
      norms[m] += rule.weight[p] * values[m] * values[m];
      for (int v = 0; v < VARIABLES; v++)
        coefficients[v * basis.modes + m] += rule.weight[p] * values[m] * conserved[v];
    }
  }
  for (int v = 0; v < VARIABLES; v++)
    for (int m = 0; m < basis.modes; m++) coefficients[v * basis.modes + m] /= norms[m];
}

#endif

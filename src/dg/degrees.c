/* Tables that tell a reference element's degrees apart. */
#include "dg/reference.h"

#include <math.h>

/* A Gauss node's weight in the coefficient of the highest Legendre polynomial, of mean square 1.
 * That is the highest divided difference, scaled. */
static void weigh_highest_degree(const Basis *basis, double *weight) {
  double norm = 0;
  for (int i = 0; i <= basis->order; i++) {
    weight[i] = 1;
    for (int j = 0; j <= basis->order; j++) {
      if (j != i) weight[i] /= basis->node[i] - basis->node[j];
    }
    norm += 2 * weight[i] * weight[i] / basis->node_weight[i];
  }
  for (int i = 0; i <= basis->order; i++) weight[i] /= sqrt(norm);
}

/* Legendre's operator -((1 - x^2) u')', which the nodes' own rule integrates exactly. */
static void tabulate_line_decay(Reference *reference) {
  const Basis *basis = &reference->basis;
  const int nodes = basis->order + 1;
  for (int q = 0; q < nodes; q++) {
    double slope[MAX_NODES];
    lagrange_evaluate(nodes, basis->node, basis->node[q], NULL, slope);
    const double weight =
        basis->node_weight[q] * (1 - basis->node[q] * basis->node[q]) / (basis->order * nodes);
    for (int i = 0; i < nodes; i++) {
      for (int j = 0; j < nodes; j++)
        reference->line_decay[i][j] += weight * slope[i] * slope[j] / basis->node_weight[i];
    }
  }
}

/* Its like on a simplex of dimension d has the eigenvalue j (j + d) for degree j. */
static void tabulate_mode_decay(Reference *reference) {
  const bool layered = reference->layers > 1;
  const int order = reference->basis.order, dimension = DIM - layered;
  for (int m = 0; m < reference->modes; m++) {
    int j = 0;
    while (m % reference->section_modes >= shape_modes(reference->shape, j) / (layered ? j + 1 : 1))
      j++;
    reference->mode_decay[m] = (double)(j * (j + dimension)) / (order * (order + dimension));
  }
}

void reference_tabulate_degrees(Reference *reference) {
  weigh_highest_degree(&reference->basis, reference->highest_degree);
  tabulate_line_decay(reference);
  if (reference->shape != PRODUCT_SHAPE) tabulate_mode_decay(reference);
}

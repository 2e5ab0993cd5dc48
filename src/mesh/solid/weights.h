/* The Lagrange polynomials of the lattice along one axis. */
#ifndef STRAKE_MESH_SOLID_WEIGHTS_H
#define STRAKE_MESH_SOLID_WEIGHTS_H

#include "base/inline.h"
#include "mesh/mesh.h"

enum { MAX_LINE_NODES = MAX_GEOMETRIC_ORDER + 1 };

typedef struct {
  double value[MAX_LINE_NODES], slope[MAX_LINE_NODES];
} LineWeights;

/* With a constant order, nothing is left to divide. */
INLINE LineWeights line_weights(int order, double x) {
  LineWeights weights = {0};
  const double steps = (x + 1) * (0.5 * order);
  EACH(i, 0, order + 1) {
    double product = 1, slope = 0, at_node = 1;
    EACH(j, 0, order + 1) {
      if (j == i) continue;
      slope = slope * (steps - j) + product;
      product *= steps - j;
      at_node *= i - j;
    }
    weights.value[i] = product * (1 / at_node);
    weights.slope[i] = slope * (0.5 * order / at_node);
  }
  return weights;
}

/* Returns function(order, ...) with the order as a constant. */
#define RETURN_FOR_ORDER(order, function, ...)                                                     \
  switch (order) {                                                                                 \
  case 1:                                                                                          \
    return function(1, __VA_ARGS__);                                                               \
  case 2:                                                                                          \
    return function(2, __VA_ARGS__);                                                               \
  case 3:                                                                                          \
    return function(3, __VA_ARGS__);                                                               \
  case 4:                                                                                          \
    return function(4, __VA_ARGS__);                                                               \
  default:                                                                                         \
    return function(5, __VA_ARGS__);                                                               \
  }
_Static_assert(MAX_GEOMETRIC_ORDER == 5, "RETURN_FOR_ORDER lists the orders");

#endif

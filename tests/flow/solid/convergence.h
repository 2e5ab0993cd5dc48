/* The order of the error on cells that are turned at random. */
#ifndef STRAKE_TESTS_FLOW_SOLID_CONVERGENCE_H
#define STRAKE_TESTS_FLOW_SOLID_CONVERGENCE_H

#include "flow/held_waves.h"
#include "flow/solid/scrambled.h"

/* As in 2D, order 2 may reach its asymptotic range only from cells of 1/8. */
#define HALF_BOX                                                                                   \
  "mesh.warp=0.04; split.where=x < 0.125; mesh.x=0,0.5; mesh.y=0,0.5; mesh.z=0,0.5; "              \
  "time.end=0.075"

/* Orders up to 3 take many minutes, so most run only where STRAKE_ALL_ORDERS is set. */
static inline int highest_order(int usual) {
  return getenv("STRAKE_ALL_ORDERS") ? 3 : usual;
}

/* From `cells` to twice as many each way. */
static inline void expect_order(int order, int cells, const char *mesh, const char *method) {
  Flow coarse = solved(scrambled(prepare_waves(order, cells, mesh, method)));
  Flow fine = solved(scrambled(prepare_waves(order, 2 * cells, mesh, method)));
  expect_at_least(&fine, "order", log2(flow_error(&coarse) / flow_error(&fine)), order + 0.5);
  flow_destroy(&coarse);
  flow_destroy(&fine);
}

#endif

/* Runs on a mesh whose cells are turned at random, so that faces meet in every orientation. */
#ifndef STRAKE_TESTS_FLOW_SOLID_SCRAMBLED_H
#define STRAKE_TESTS_FLOW_SOLID_SCRAMBLED_H

#include "flow/flow.h"
#include "mesh/solid/turned.h"

#define LINES "space.implicit=line"

static inline Flow scrambled(Flow flow) {
  turn_cells_at_random(flow.setup->mesh, 13);
  return flow;
}

static inline Flow solved(Flow flow) {
  flow_solve(&flow, 1);
  return flow;
}

#endif

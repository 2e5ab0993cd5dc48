/* The little that a step estimate needs to know of the flow in an element. */
#ifndef STRAKE_SPLIT_ELEMENT_FLOW_H
#define STRAKE_SPLIT_ELEMENT_FLOW_H

#include "dg/space.h"

typedef struct {
  double velocity[DIM]; /* the mean */
  double signal;        /* the most of sound speed plus departure from that mean */
  double diffusivity;   /* the most of momentum's and heat's */
  double source_rate;   /* a bound on the Jacobian of the sources that depend on the flow */
} ElementFlow;

/* Typical sizes in the initial state, which no choice of units upsets. */
typedef struct {
  double conserved[VARIABLES]; /* density, times sound speed, times its square */
  double speed;                /* of the free stream, or else of the fastest signal */
} FlowScales;

/* Samples the initial state in every element of the mesh, with `room` for two numbers each.
 * Collective. */
FlowScales initial_element_flows(const Mesh *mesh, const Problem *problem, ElementFlow *flows,
                                 double *room);

/* One for each lane. Within a parallel region, for space_scratch. */
void batch_element_flows(const Space *space, const Batch *batch, const Lanes *state,
                         ElementFlow flows[LANES]);

#endif

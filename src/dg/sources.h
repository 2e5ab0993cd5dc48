/* The source terms of a batch of elements. */
#ifndef STRAKE_DG_SOURCES_H
#define STRAKE_DG_SOURCES_H

#include "dg/space.h"

/* Whether it has any that depend on the flow. */
static inline bool sources_vary(const Space *space, const Batch *batch) {
  const Problem *problem = space->in.problem;
  return batch->sponge || problem->flow_source.evaluate || problem_has_gravity(problem);
}

/* Replaces the values at some points of the rule, from `first` on, by the sources times the
 * determinant. */
void sources_at_points(const Space *space, const Batch *batch, int first, int count, Point *points);

/* Adds their integrals against the basis. Within a parallel region, for space_scratch. */
void sources_add(const Space *space, const Batch *batch, const Lanes *coefficients, Lanes *rate);

#endif

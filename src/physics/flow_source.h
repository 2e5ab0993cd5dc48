/* The sources that depend on the flow: gravity, and those of a Problem's FlowSource. */
#ifndef STRAKE_PHYSICS_FLOW_SOURCE_H
#define STRAKE_PHYSICS_FLOW_SOURCE_H

#include "physics/state.h"

enum { MOST_SOURCE_POINTS = 32 };

/* Up to that many points. `position` is read only if there is a FlowSource. */
typedef struct {
  int count;
  double time;
  const Vector *position;
  const State *state;
} SourceSample;

void flow_source_add(const Problem *problem, SourceSample sample, State *rates);

/* A bound on the eigenvalues of their Jacobian at any of the points. */
Lanes flow_source_stiffness(const Problem *problem, SourceSample sample);

#endif

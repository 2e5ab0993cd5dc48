/* What a plan can know of shocks. Calls are collective. */
#ifndef STRAKE_SPLIT_SHOCK_FORECAST_H
#define STRAKE_SPLIT_SHOCK_FORECAST_H

#include "split/step_estimate.h"

/* The jump, if any, of the initial pressure and normal velocity: as a velocity over the speed of
 * sound, between 0.1 and 1. */
double initial_jump(const Mesh *mesh, const Problem *problem);

bool stream_is_supersonic(const Problem *problem); /* local */

/* A moving shock allows about the step in which it crosses a node's share of a typical cell,
 * implicit or not. Agreed. */
StrakeStatus step_of_shocks(const StepEstimate *estimate, double *step, StrakeError *error);

#endif

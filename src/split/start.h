/* Starts whose first moments no step can resolve. */
#ifndef STRAKE_SPLIT_START_H
#define STRAKE_SPLIT_START_H

#include "split/element_flow.h"

#include <math.h>

/* Such a start begins with a sixteenth of the step, or of the whole run if that is shorter, and
 * with at most 2000 all-explicit steps, past which Newton's method seldom finds its way. */
static inline double first_step(double step, double duration, double explicit_step) {
  return fmin(fmin(step, duration) / 16, 2000 * explicit_step);
}

/* How fast the initial flow slips along a no-slip wall or runs into any wall, over the speed of
 * sound; or by what share it is hotter or colder than a wall. Zero if that is under 1% of the
 * flow's own speed. Collective. */
double start_impulse(const Mesh *mesh, const Problem *problem, const FlowScales *scales);

#endif

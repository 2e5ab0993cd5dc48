/* When a run stops and writes. Everything follows from the time alone, so that a restarted run
 * takes the steps of an unbroken one. */
#ifndef STRAKE_SIMULATION_SCHEDULE_H
#define STRAKE_SIMULATION_SCHEDULE_H

#include "case/case.h"

#include <math.h>

/* Forgives the round-off in a sum of steps. */
static const double SCHEDULE_SLACK = 1 + 1e-10;

/* How many multiples of `every` the time has reached; none when `every` is 0. */
static inline double schedule_count(double time, double every) {
  return every > 0 ? floor(time / every * SCHEDULE_SLACK) : 0;
}

/* The next time to land on. A fixed step is shortened only at the end, and no step for the sake of
 * a checkpoint. Stops that differ by round-off count as one. */
static inline double schedule_stop(const SolverSettings *settings, const OutputSettings *output,
                                   double time) {
  double stop = settings->end;
  if (settings->step > 0 || settings->steady) return stop;
  if (output->averaging && output->average_from > time &&
      output->average_from * SCHEDULE_SLACK < stop)
    stop = output->average_from;
  const double fields = (schedule_count(time, output->fields_every) + 1) * output->fields_every;
  return fields > time && fields * SCHEDULE_SLACK < stop ? fields : stop;
}

#endif

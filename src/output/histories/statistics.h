/* Statistics of a signal sampled at ascending, uneven times. */
#ifndef STRAKE_OUTPUT_HISTORIES_STATISTICS_H
#define STRAKE_OUTPUT_HISTORIES_STATISTICS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  size_t count;
  const double *time, *value; /* finite */
} Signal;

typedef struct {
  int periods;     /* zero when the signal is not periodic; the rest is then zero too */
  double from, to; /* the whole periods used */
  double frequency;
  double amplitude; /* half of peak to peak, averaged over the periods */
} Oscillation;

/* Over the settled last part of the signal. Amplitudes below `noise` do not count. */
Oscillation signal_settled_oscillation(Signal signal, double noise);

/* Over all whole periods after `from`, which need only be roughly alike. */
Oscillation signal_oscillation_from(Signal signal, double from, double noise);

/* The time-weighted mean between two times, which are clipped to the signal's own. */
double signal_mean(Signal signal, double from, double to);

#endif

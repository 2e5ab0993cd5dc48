#ifndef STRAKE_REPORT_SPECTRUM_H
#define STRAKE_REPORT_SPECTRUM_H

#include "base/arena.h"
#include "output/histories/statistics.h"

typedef struct {
  size_t count, peak; /* peak: the index of the largest amplitude */
  double *frequency, *amplitude;
} Spectrum;

/* Of the signal between two times inside its own, less its mean and under a Hann window, up to
 * the frequency that its mean step resolves. Whole periods of a sine wave peak at its amplitude. */
StrakeStatus spectrum_make(Arena *arena, Signal signal, double from, double to, Spectrum *spectrum,
                           StrakeError *error);

#endif

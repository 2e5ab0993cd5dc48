#include "report/spectrum.h"

#include "report/range.h"

#include <complex.h>

enum { SAMPLES = 4096 };

/* The discrete Fourier transform of `count` values, `stride` apart; a power of two. */
static void transform(const double *values, size_t count, size_t stride, double complex *result) {
  if (count == 1) {
    result[0] = values[0];
    return;
  }
  const size_t half = count / 2;
  transform(values, half, 2 * stride, result);
  transform(values + stride, half, 2 * stride, result + half);
  const double complex turn = cexp(-2 * M_PI * I / (double)count);
  double complex phase = 1;
  for (size_t k = 0; k < half; k++) {
    const double complex odd = phase * result[half + k];
    result[half + k] = result[k] - odd;
    result[k] += odd;
    phase *= turn;
  }
}

/* Returns the number of the signal's steps that the samples span. */
static size_t resample(Signal signal, double from, double to, double *samples) {
  size_t first = 0, i = 0;
  for (int s = 0; s < SAMPLES; s++) {
    const double time = from + (to - from) * (s + 0.5) / SAMPLES;
    while (i + 2 < signal.count && signal.time[i + 1] < time) i++;
    if (s == 0) first = i;
    const double share = range_share((Range){signal.time[i], signal.time[i + 1]}, time);
    samples[s] = signal.value[i] + share * (signal.value[i + 1] - signal.value[i]);
  }
  return i - first + 1;
}

static double hann(int sample) {
  return 1 - cos(2 * M_PI * (sample + 0.5) / SAMPLES);
}

StrakeStatus spectrum_make(Arena *arena, Signal signal, double from, double to, Spectrum *spectrum,
                           StrakeError *error) {
  *spectrum = (Spectrum){0};
  if (signal.count < 2) return STRAKE_OK;
  double *samples, mean = 0;
  double complex *coefficients;
  ALLOCATE(arena, samples, SAMPLES, error);
  ALLOCATE(arena, coefficients, SAMPLES, error);
  const size_t steps = resample(signal, from, to, samples);
  for (int s = 0; s < SAMPLES; s++) mean += hann(s) * samples[s] / SAMPLES;
  for (int s = 0; s < SAMPLES; s++) samples[s] = hann(s) * (samples[s] - mean);
  transform(samples, SAMPLES, 1, coefficients);

  const size_t count = (steps < SAMPLES ? steps : SAMPLES) / 2;
  ALLOCATE(arena, spectrum->frequency, count, error);
  ALLOCATE(arena, spectrum->amplitude, count, error);
  for (size_t k = 0; k < count; k++) {
    spectrum->frequency[k] = (double)k / (to - from);
    spectrum->amplitude[k] = 2 * cabs(coefficients[k]) / SAMPLES;
    if (spectrum->amplitude[k] > spectrum->amplitude[spectrum->peak]) spectrum->peak = k;
  }
  spectrum->count = count;
  return STRAKE_OK;
}

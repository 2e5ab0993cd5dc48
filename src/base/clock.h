#ifndef STRAKE_BASE_CLOCK_H
#define STRAKE_BASE_CLOCK_H

#include <time.h>

/* Seconds since an arbitrary start. For reports and wall-time limits, never for numerics. */
static inline double clock_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

#endif

#ifndef STRAKE_DG_NOISE_H
#define STRAKE_DG_NOISE_H

#include <stdint.h>

/* Uniform in [-1, 1), and fixed by the element and coefficient, so the same on any partition. */
static inline double noise_at(int element, int coefficient) {
  uint64_t bits = (uint64_t)element * 1024 + (uint64_t)coefficient + 1;
  for (int round = 0; round < 3; round++) {
    bits *= 0x9E3779B97F4A7C15ULL;
    bits ^= bits >> 29;
  }
  return (double)(bits >> 11) * 0x1p-52 - 1;
}

#endif

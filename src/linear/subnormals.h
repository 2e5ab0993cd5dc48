/* Fill decays exponentially away from the diagonal, into numbers so small that x86 processors
 * take a hundred cycles over each. Between these calls the calling thread treats them as zero. */
#ifndef STRAKE_LINEAR_SUBNORMALS_H
#define STRAKE_LINEAR_SUBNORMALS_H

#ifdef __SSE2__
#include <pmmintrin.h>

static inline unsigned subnormals_flush(void) {
  const unsigned before = _mm_getcsr();
  _mm_setcsr(before | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
  return before;
}

static inline void subnormals_restore(unsigned before) {
  _mm_setcsr(before);
}
#else
static inline unsigned subnormals_flush(void) {
  return 0;
}

static inline void subnormals_restore(unsigned before) {
  (void)before;
}
#endif

#endif

/* Prints one core's arithmetic peak in double-precision operations a second. */
#include "base/clock.h"
#include "base/simd.h"

#include <stdio.h>

/* Enough independent chains to hide the latency of two multiply-add units, yet all in registers. */
enum { CHAINS = 12, ROUNDS = 20000000 };

int main(void) {
  const volatile double unknown = 0.5;
  const Lanes half = lanes_of(unknown);
  Lanes chains[CHAINS];
  EACH(c, 0, CHAINS) chains[c] = lanes_of(unknown + c);

  const double start = clock_seconds();
  for (int round = 0; round < ROUNDS; round++) {
    EACH(c, 0, CHAINS) chains[c] = chains[c] * half + half;
  }
  const double seconds = clock_seconds() - start;

  /* Every chain tends to 1. Checking that keeps the compiler from dropping the work. */
  Lanes sum = lanes_of(0);
  EACH(c, 0, CHAINS) sum += chains[c];
  if (lanes_positive(1e-9 - lanes_abs(sum - (double)CHAINS)) != ALL_LANES) return 1;
  printf("%.6g\n", 2.0 * LANES * CHAINS * ROUNDS / seconds);
  return 0;
}

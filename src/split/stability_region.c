#include "split/stability_region.h"

#include <math.h>

/* Schemes of order 1 and 2 amplify every undamped wave; this much a step is let pass. */
static const double GROWTH_ALLOWED = 1e-3;

static double amplification(const Tableau *tableau, double complex z) {
  double complex stage[MAX_STAGES];
  double complex result = 1;
  for (int i = 0; i < tableau->stages; i++) {
    stage[i] = 1;
    for (int j = 0; j < i; j++) stage[i] += z * tableau->explicit_a[i][j] * stage[j];
    result += z * tableau->explicit_b[i] * stage[i];
  }
  return cabs(result);
}

double stable_step_for_rate(const Tableau *tableau, double complex rate) {
  rate = fmin(creal(rate), 0) + I * cimag(rate);
  const double size = cabs(rate);
  if (!(size > 0)) return INFINITY;
  double reach = 0;
  double stride = 1.0 / 16;
  while (stride > 1e-9) {
    if (amplification(tableau, (reach + stride) * rate / size) <= 1 + GROWTH_ALLOWED) {
      reach += stride;
    } else {
      stride /= 2;
    }
  }
  return reach / size;
}

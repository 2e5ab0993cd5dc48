/* The stability region of a tableau's explicit part. */
#ifndef STRAKE_SPLIT_STABILITY_REGION_H
#define STRAKE_SPLIT_STABILITY_REGION_H

#include "time/tableau.h"

#include <complex.h>

/* The largest step at which a mode with this rate, and every slower one like it, stays stable.
 * A growing mode counts as a neutral one. */
double stable_step_for_rate(const Tableau *tableau, double complex rate);

#endif

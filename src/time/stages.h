/* What the files behind stepper.h share. */
#ifndef STRAKE_TIME_STAGES_H
#define STRAKE_TIME_STAGES_H

#include "time/stepper.h"

static inline bool stepper_has(const Stepper *stepper, Region region) {
  return stepper->spatial->space->region_elements[region] > 0;
}

/* Passes over a weight of zero. */
void update_add_term(Update *update, const Lanes *term, double weight);

/* Applies an update to the implicit elements, with a rate that is known; NULL for none. */
void update_implicit_elements(const Stepper *stepper, const Update *update, const Lanes *rate);

/* Nothing unless shocks are captured. */
void keep_implicit_positive(const Stepper *stepper, Lanes *stage);

/* Evaluates stage `row - 1` and writes the explicit elements of what the row gives to `out`. */
StrakeStatus explicit_stage(Stepper *stepper, double time, double step, int row, Lanes *out,
                            StrakeError *error);

/* For a state that the operator has found non-physical. */
StrakeStatus report_non_physical(const Stepper *stepper, const Lanes *state, StrakeError *error);

/* Each sets `trial`. */
StrakeStatus additive_step(Stepper *stepper, double time, double step, StrakeError *error);
StrakeStatus rosenbrock_step(Stepper *stepper, double time, double step, StrakeError *error);

#endif

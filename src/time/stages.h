/* What the files behind stepper.h share. */
#ifndef STRAKE_TIME_STAGES_H
#define STRAKE_TIME_STAGES_H

#include "time/stepper.h"

static inline bool stepper_has(const Stepper *stepper, Region region) {
  return stepper->spatial->space->region_elements[region] > 0;
}

/* Passes over a weight of zero. */
void update_add_term(Update *update, const Lanes *term, double weight);

/* Applies an update to the implicit elements, with a rate that is known; NULL for none. Takes at
 * most so many threads. */
void update_implicit_elements(const Stepper *stepper, int threads, const Update *update,
                              const Lanes *rate);

/* Nothing unless shocks are captured. */
void keep_implicit_positive(const Stepper *stepper, Lanes *stage);

/* Makes the explicit elements of what a row gives from the rate of stage `row - 1`. The update
 * points to `estimate`. */
Update explicit_update(const Stepper *stepper, double step, int row, Lanes *out, SideSum *estimate);

/* Evaluates that stage with that update. */
StrakeStatus explicit_stage(Stepper *stepper, double time, double step, int row, Lanes *out,
                            StrakeError *error);

/* A fault on a face shows only as NaN in the next stage. This names the earliest fault in the first
 * `count` stages, but for one that was overwritten as `out`. */
StrakeStatus check_stages(const Stepper *stepper, int count, const Lanes *out, StrakeError *error);

/* For a row whose explicit elements the operator has found non-physical. */
StrakeStatus report_explicit_fault(const Stepper *stepper, int row, Lanes *out, StrakeError *error);

/* For a state that the operator has found non-physical. */
StrakeStatus report_non_physical(const Stepper *stepper, const Lanes *state, StrakeError *error);

/* Each sets `trial`. */
StrakeStatus additive_step(Stepper *stepper, double time, double step, StrakeError *error);
StrakeStatus rosenbrock_step(Stepper *stepper, double time, double step, StrakeError *error);

#endif

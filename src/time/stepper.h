/* The additive Runge-Kutta step. All-explicit and all-implicit runs are its two ends.
 * Calls are collective. */
#ifndef STRAKE_TIME_STEPPER_H
#define STRAKE_TIME_STEPPER_H

#include "time/newton.h"
#include "time/predictor.h"
#include "time/stage_weights.h"

typedef struct {
  Operator *spatial;
  Newton *newton;
  Effort *effort;
  const Tableau *tableau;
  StageWeights weights;
  Predictor predictor;
  Lanes *stages[MAX_STAGES]; /* the first is the state; they change places in a step */
  Lanes *first_rate;         /* the state plus step * its implicit rate, if the tableau needs it */
  bool settled;              /* the traces are as good as the tableau and formulation need */
  bool implicit_failed;      /* in the last step, if that failed */
} Stepper;

StrakeStatus stepper_create(Arena *arena, Operator *spatial, Newton *newton, Effort *effort,
                            const Tableau *tableau, Stepper *stepper, StrakeError *error);

static inline Lanes *stepper_state(const Stepper *stepper) {
  return stepper->stages[0];
}

/* To be called after the elements of the state were changed from outside. */
void stepper_restart(Stepper *stepper);

/* Solves the trace equations with the elements held, where their values matter. */
StrakeStatus stepper_settle(Stepper *stepper, double time, double step, StrakeError *error);

/* After STRAKE_FLOW_FAILED the state is as it was. */
StrakeStatus stepper_step(Stepper *stepper, double time, double step, StrakeError *error);

#endif

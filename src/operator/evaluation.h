/* What the files behind operator.h share: the pass that finds a rate and applies its update. */
#ifndef STRAKE_OPERATOR_EVALUATION_H
#define STRAKE_OPERATOR_EVALUATION_H

#include "operator/operator.h"

typedef struct {
  const Space *space;
  Lanes *state, *gradient;
  const Update *update;
  HeldRates *held; /* NULL if the update's `extra` is there from the start */
} Evaluation;

Pass evaluation_pass(const Evaluation *run, Region region);

/* Applies the update to a batch. Returns a bit for each lane that passes its check. */
unsigned evaluation_update(const Evaluation *run, const Batch *batch, Lanes *rate);

#endif

/* Chooses the split that gives the least time to solution, by S = r_t * eta. */
#ifndef STRAKE_SPLIT_PLANNER_H
#define STRAKE_SPLIT_PLANNER_H

#include "split/cost_model.h"
#include "split/plan.h"
#include "split/step_estimate.h"

typedef struct {
  const bool *implicit; /* NULL: choose */
  double step;          /* 0: choose */
  double max_step;      /* 0: none */
  double accuracy;      /* an automatic step's largest share of the model's flow time */
  double memory_bytes;
} PlanRequest;

/* Fills `implicit` for every element, and leaves the estimate measured for that split. */
StrakeStatus plan_split(StepEstimate *estimate, const CostModel *model, const PlanRequest *request,
                        bool *implicit, Plan *plan, SplitCost *cost, StrakeError *error);

#endif

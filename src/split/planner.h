/* Chooses the implicit region, and its method, that give the least time to solution. */
#ifndef STRAKE_SPLIT_PLANNER_H
#define STRAKE_SPLIT_PLANNER_H

#include "split/cost_model.h"
#include "split/step_estimate.h"

/* One way to advance an implicit region. */
typedef struct {
  bool offered;
  CostModel model;
  StepEstimate estimate;
} ImplicitMethod;

/* All-explicit is reckoned with the first one's scheme, even if that method is not offered. */
enum { BY_NEWTON, BY_LINES, IMPLICIT_METHODS };

typedef struct {
  const bool *implicit; /* NULL: choose */
  double step;          /* 0: choose */
  double max_step;      /* 0: none */
  double accuracy;      /* an automatic step's largest share of the model's flow time */
  double accurate_step; /* what the flow has been seen to allow; 0: not known */
  double memory_bytes;
} PlanRequest;

/* Fills `implicit` for every element, and leaves the chosen method's estimate measured for it.
 * Collective and agreed. */
StrakeStatus plan_split(ImplicitMethod methods[IMPLICIT_METHODS], const PlanRequest *request,
                        bool *implicit, Plan *plan, StrakeError *error);

#endif

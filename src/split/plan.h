#ifndef STRAKE_SPLIT_PLAN_H
#define STRAKE_SPLIT_PLAN_H

#include "physics/space_method.h"

/* The parts of a step, in the nanoseconds of split/cost_model.h. */
typedef struct {
  int implicit_elements;
  double explicit_evaluation;
  double residual, solve;     /* of the implicit region, once */
  double assembly, factoring; /* of a new Jacobian; lines have only the second */
  double memory_bytes;
} SplitCost;

/* One way to split the mesh, as the cost model sees it. */
typedef struct {
  int implicit_elements;
  Formulation formulation;
  double step;
  double efficiency; /* eta: the cost of an all-explicit step over the cost of this one */
  double speedup;    /* S, over the whole run; on a long one, (step / explicit_step) * efficiency */
  double memory_bytes;
  bool fits; /* in the memory available */
} SplitOption;

/* What makes a plan count on shocks from the start. */
typedef enum { NO_SHOCKS_AT_START, INITIAL_JUMP, SUPERSONIC_IMPULSE } ShockStart;

enum { MAX_PLAN_OPTIONS = 20 };

typedef struct {
  SplitOption chosen;
  SplitCost cost;       /* of the chosen split */
  double explicit_step; /* the automatic step with no implicit element */
  double stable_limit;  /* estimated for the chosen split at the start; infinite if all implicit */
  double step_limit;    /* from max_step and the accuracy limit */
  double hdg_speedup;   /* what HDG promises, where the case asks for lines; or 0 */
  double impulse;       /* of split/start.h */
  ShockStart shocks;
  char scheme[16]; /* the name of the one in use */
  int quadrature;  /* the degree in use, raised where curved elements need more */
  int option_count;
  SplitOption options[MAX_PLAN_OPTIONS]; /* a sample of those weighed, the chosen one among them */
} Plan;

static inline bool plan_has_lines(const Plan *plan) {
  return plan->chosen.formulation == DG_LINE && plan->chosen.implicit_elements > 0;
}

#endif

/* What a step costs in time and memory, from counts alone, so that a case always gets the same
 * split. Times are nanoseconds on a model processor; only their ratios are used. */
#ifndef STRAKE_SPLIT_COST_MODEL_H
#define STRAKE_SPLIT_COST_MODEL_H

#include "mesh/mesh.h"
#include "physics/space_method.h"
#include "time/tableau.h"

typedef struct {
  const Mesh *mesh;
  SpaceMethod method;
  const Tableau *tableau;
  bool viscous;
  bool fresh_jacobian;
  bool iterative; /* the global system goes to a Krylov solver */
  double flow_time;
} CostModel;

typedef struct {
  int implicit_elements;
  double explicit_evaluation;
  double streamed;  /* entries of the factors, in one solve */
  double iteration; /* a residual and a solve */
  double refresh;   /* assembly and factorisation */
  double memory_bytes;
} SplitCost;

/* Without `with_fill`, which takes an ordering of the global system, the costs are lower bounds. */
StrakeStatus split_cost(const CostModel *model, const bool *implicit, bool with_fill,
                        SplitCost *cost, StrakeError *error);

double step_cost(const CostModel *model, const SplitCost *cost, double step);

#endif

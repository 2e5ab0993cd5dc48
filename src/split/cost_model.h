/* What a run costs in time and memory, from counts alone, so that a case always gets the same
 * split. Times are nanoseconds on a model processor; only their ratios are used. */
#ifndef STRAKE_SPLIT_COST_MODEL_H
#define STRAKE_SPLIT_COST_MODEL_H

#include "mesh/mesh.h"
#include "physics/space_method.h"
#include "split/plan.h"
#include "time/tableau.h"

typedef struct {
  const Mesh *mesh;
  SpaceMethod method;
  const Tableau *tableau;
  bool viscous;
  bool fresh_jacobian;
  bool loose_newton; /* its tolerance follows the step's error */
  bool driven;       /* boundary values change in time */
  bool shocks;       /* move through the mesh, and are captured */
  bool iterative;    /* the global system goes to a Krylov solver */
  bool matrix_free;  /* that of a steady run, with no matrix */
  double flow_time;
  double duration;  /* of the run; infinite if not known */
  bool eases_start; /* the step starts short and grows */
} CostModel;

/* Without `with_fill`, which takes an ordering of the global system, the costs are lower bounds.
 * Collective and agreed. */
StrakeStatus split_cost(const CostModel *model, const bool *implicit, bool with_fill,
                        SplitCost *cost, StrakeError *error);

/* One element's part of an evaluation, or with `in_line` of a stage of lines. */
double element_cost(const SpaceMethod *method, bool viscous, Shape shape, bool in_line);

/* Once the start is over. */
double step_cost(const CostModel *model, const SplitCost *cost, double step);

/* Of the whole run with its start, for each unit of its time. */
double run_cost(const CostModel *model, const SplitCost *cost, double step, double explicit_step);

#endif

/* Each element's stable step: the formula, corrected by a measurement of the stiffest ones.
 * It depends on the case alone, so every rank and every restart finds the same. Calls are
 * collective and agreed, but for the one that takes an element. */
#ifndef STRAKE_SPLIT_STEP_ESTIMATE_H
#define STRAKE_SPLIT_STEP_ESTIMATE_H

#include "line/stacks.h"
#include "split/step_formula.h"

/* The share of the estimated limit that an automatic step aims for, and the most that it keeps. */
static const double STEP_SAFETY = 0.9;
static const double STEP_CEILING = 0.95;

typedef struct {
  const Mesh *mesh;
  const Problem *problem;
  SpaceMethod method;
  const Tableau *tableau;
  /* The initial state has a jump. That would spoil a measurement, and its gases will soon be
   * elsewhere, so every element counts on the stiffest. */
  bool has_jump;
  FlowScales scales;
  ElementStiffness *stiffness;
  double *initial_step;  /* by the formula */
  double *wave_rate;     /* its convective part, as one over a step */
  double *correction;    /* multiplies the formula's step, for the split last measured */
  bool *measured_split;  /* its flags */
  double measured_limit; /* zero before the first measurement */

  Course *courses;     /* NULL unless the implicit region is of lines */
  double *line_step;   /* by the formula, with the direction of the lines left out */
  double *line_relief; /* what that has been multiplied by, after a measurement */
} StepEstimate;

StrakeStatus step_estimate_create(Arena *arena, const Mesh *mesh, const Problem *problem,
                                  const SpaceMethod *method, const Tableau *tableau, bool has_jump,
                                  StepEstimate *estimate, StrakeError *error);

/* Whether the method can make an element implicit. */
bool step_estimate_admits(const StepEstimate *estimate, int element);

/* The initial limit that a region of lines sets; infinite for another method. */
double step_estimate_of_lines(const StepEstimate *estimate, const bool *implicit);

/* Sets the corrections for a split, and gives its initial limit: infinite if nothing is explicit.
 */
StrakeStatus step_estimate_measure(StepEstimate *estimate, const bool *implicit, double *limit,
                                   StrakeError *error);

/* The limit in a state. */
double step_estimate_now(const StepEstimate *estimate, const Space *space, const Lanes *state);

/* The same for the elements that hold added viscosity, which changes from step to step. */
double step_estimate_at_shocks(const StepEstimate *estimate, const Space *space,
                               const Lanes *state);

#endif

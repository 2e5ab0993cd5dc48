/* What the files behind solver.h share. */
#ifndef STRAKE_SOLVER_PARTS_H
#define STRAKE_SOLVER_PARTS_H

#include "solver/forecast.h"
#include "solver/solver.h"
#include "split/planner.h"
#include "time/stepper.h"

/* The split, and what was learnt in choosing it. */
typedef struct {
  Arena arena;
  StepEstimate estimate; /* these two are of the chosen method */
  CostModel model;
  bool *implicit;
  Plan plan;
} Planning;

/* A state that a recovery can return to. */
typedef struct {
  bool held;
  SolverProgress progress;
  Lanes *state;
} Anchor;

typedef struct Steady Steady;

struct Solver {
  Arena arena;
  const SolverSettings *settings;
  SpaceInputs inputs;
  bool *implicit; /* stays where it is when the plan changes */
  double volume;
  Planning planning;
  SplitOption first_choice; /* of the plan for the start */

  Arena parts; /* holds what depends on the split */
  Space *space;
  Operator spatial;
  ImplicitSystem *system;
  Newton newton;
  Stepper stepper;
  uint8_t *memory_layout; /* of each element's record */
  State *squares;         /* room for each batch */
  SolverProgress progress;
  Effort effort;
  bool projected;     /* the state is a projection that has not been checked */
  bool outlets_known; /* their memory belongs to the flow */

  StrakeError shock_cause; /* for solver_shock_news; its status is STRAKE_OK once told */
  double shock_time;

  Anchor anchors[2]; /* the newer first */
  int recent_failures;
  long failed_at; /* step count */

  Steady *steady; /* NULL in a run in time */
  bool converged;

  int wall_point_count;
  WallPoint *wall_points;
};

/* The same on every rank. With `first`, the plan is made again for a flow that allows no more than
 * `accurate_step`, within the first one's region and method. Release its arena in any case. */
StrakeStatus make_planning(const SpaceInputs *inputs, const SolverSettings *settings,
                           const SplitOption *first, double accurate_step, bool met_shock,
                           Planning *planning, StrakeError *error);

/* Takes over a planning, and builds for it all that depends on the split. The flow is kept. */
StrakeStatus solver_adopt(Solver *solver, const Planning *planning, StrakeError *error);

/* Plans again if the step that the flow allows has for a while been far from the forecast. */
StrakeStatus replan_if_due(Solver *solver, double accurate_step, StrakeError *error);

/* Plans again for a flow that has just met a shock. */
StrakeStatus replan_for_shocks(Solver *solver, StrakeError *error);

/* Takes up the plan for `planned_for` in SolverProgress. */
StrakeStatus replan_for(Solver *solver, double planned_for, StrakeError *error);

/* Finds what each record of solver_memory_size holds. */
StrakeStatus memory_lay_out(Solver *solver, StrakeError *error);

/* Sets the step control for a state that was just put in place. */
void control_begin(Solver *solver);
StrakeStatus control_step(Solver *solver, double stop, StrakeError *error);

/* Local. */
StrakeStatus steady_create(Solver *solver, StrakeError *error);
void steady_destroy(Steady *steady); /* NULL is fine */
/* To be called when a state was just put in place. */
void steady_begin(Solver *solver);
StrakeStatus steady_iterate(Solver *solver, StrakeError *error);

#endif

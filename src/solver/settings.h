/* How to solve a problem. */
#ifndef STRAKE_SOLVER_SETTINGS_H
#define STRAKE_SOLVER_SETTINGS_H

#include "linear/linear_solver.h"
#include "physics/space_method.h"
#include "time/tableau.h"

typedef enum { SHOCKS_AUTO, SHOCKS_CAPTURED, SHOCKS_IGNORED } ShockChoice;

typedef struct {
  SpaceMethod space;
  ShockChoice shocks;
  bool may_use_lines;   /* in place of space.formulation, where they are faster */
  const bool *implicit; /* [split] a flag for each element; NULL: the solver picks */
  double memory_limit;  /* [split] memory, in bytes, for that choice; 0: what the machine has */

  const Tableau *tableau; /* but lines always have their own */
  double end;             /* unused in a steady run */
  double step;            /* 0: automatic */
  double max_step;        /* 0: none */
  double accuracy;        /* [time] an automatic step's largest share of the flow's time scale */
  double tolerance;       /* [time] on an automatic step's error; 0: the default */

  bool steady;
  double steady_tolerance; /* [time] on the residual, relative to the first */
  int steady_iterations;   /* [time] the most that a steady run may take */

  double newton_tolerance; /* on the error left in a stage, relative to the flow's own scales */
  bool loose_newton; /* that tolerance is only the least, and follows an automatic step's error */
  int newton_iterations;
  bool fresh_jacobian;

  LinearMethod linear_method;
  const char *linear_options;

  const struct Forecast *forecast; /* of solver/forecast.h, where the mesh is a share */
} SolverSettings;

/* The defaults of a case file that gives its region, at a given order. */
static inline SolverSettings solver_default_settings(int order) {
  return (SolverSettings){
      .space = {.order = order, .quadrature = 3 * order, .dg_penalty = 1, .hdg_penalty = 10},
      .tableau = tableau_at(0),
      .accuracy = 0.01,
      .steady_tolerance = 1e-8,
      .steady_iterations = 500,
      .newton_tolerance = 1e-11,
      .newton_iterations = 20,
  };
}

#endif

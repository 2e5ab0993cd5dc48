/* Newton's method for an implicit stage, keeping its Jacobian for as long as that pays.
 * Every decision rests on counts and norms, never on timings. Calls are collective. */
#ifndef STRAKE_TIME_NEWTON_H
#define STRAKE_TIME_NEWTON_H

#include "hdg/implicit_system.h"
#include "operator/operator.h"
#include "time/effort.h"
#include "time/linearisation.h"

/* An error this small matters neither to totals nor to forces. */
static const double NEGLIGIBLE_ERROR = 1e-11;

typedef struct {
  double tolerance; /* on the error left, in units of the flow's scales */
  bool loose;       /* that follows the step's error, so what is left must be accounted for */
  int iterations;
  bool fresh;          /* a new Jacobian at every iteration */
  double refresh_cost; /* of a new Jacobian, in iterations */
} NewtonSettings;

typedef struct {
  Operator *spatial;
  ImplicitSystem *system;
  const double *scale; /* a typical size of each conserved variable */
  Effort *effort;
  NewtonSettings settings;
  Lanes *residual;
  Lanes *foothold; /* room for the unknowns, where a failed stage is to be eased into; or NULL */
  Precision precision;

  double error_left; /* by the last stage, as estimated */

  Linearisation made;
  double shift;       /* of the kept Jacobian; zero for none */
  double contraction; /* of the error in one iteration, when last seen */
  int since_seen;     /* stages */
  int stages;         /* served by the kept Jacobian */
  double spent;       /* iterations in those stages */
  double lately;      /* iterations a stage, smoothed */
} Newton;

/* Drops the kept Jacobian. */
void newton_forget(Newton *newton);

/* Makes the kept Jacobian again from `made` and `shift`, and leaves its counts as they are. */
StrakeStatus newton_recall(Newton *newton, StrakeError *error);

/* Makes the residual vanish that `equation` describes, with `state` as its base, from the guess in
 * `state`; or from `fallback`, if not NULL, when that fails. `shift` is the sum of
 * the equation's weights. A failure gives STRAKE_FLOW_FAILED. */
StrakeStatus newton_solve(Newton *newton, double time, Update equation, double shift, Lanes *state,
                          const Lanes *fallback, StrakeError *error);

/* The parts of an iteration, with their effort counted. */
bool newton_residual(Newton *newton, double time, Update equation, Lanes *state);
StrakeStatus newton_linearise(Newton *newton, const Lanes *state, double shift, const double *local,
                              StrakeError *error);
StrakeStatus newton_correct(Newton *newton, Lanes *state, double *size, StrakeError *error);

/* Keeps only `share` of the last correction, which is in `residual` until that is evaluated. */
void newton_shorten(Newton *newton, double share, Lanes *state);

#endif

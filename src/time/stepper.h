/* One step in time, with an estimate of its error. An additive Runge-Kutta pair advances a region
 * that Newton's method solves, and a Rosenbrock W-method one of lines. All-explicit and
 * all-implicit runs are the two ends of either. Calls are collective. */
#ifndef STRAKE_TIME_STEPPER_H
#define STRAKE_TIME_STEPPER_H

#include "dg/norms.h"
#include "line/line_system.h"
#include "time/ledger.h"
#include "time/newton.h"
#include "time/predictor.h"
#include "time/stage_weights.h"

/* A boundary that changes in time drives the stiffest modes, whose error is the step squared times
 * the Jacobian's. For order 3 that must fall with the step, so lines keep it for only these steps.
 */
enum { DRIVEN_STEPS = 8 };

/* The line system, and where it was linearised. */
typedef struct {
  LineSystem *system; /* NULL where Newton's method solves the implicit region */
  Linearisation made;
  double step;           /* that it serves; zero for none */
  bool driven;           /* by boundary values that change in time */
  AddedViscosity *added; /* that each batch held then */
  Lanes *solution, *time_slope;
} KeptLines;

typedef struct {
  Operator *spatial;
  Newton *newton;
  Effort *effort;
  const Tableau *tableau;
  StageWeights weights;
  Predictor predictor;
  Ledger ledger;
  KeptLines lines;
  Lanes *stages[MAX_STAGES]; /* the first is the state; they change places in a step */
  int trial;                 /* the stage that holds the last attempt's result */
  Lanes *first_rate;         /* the state plus step * its implicit rate, if the tableau needs it */
  bool settled;              /* the traces are as good as the tableau and formulation need */
  bool implicit_failed;      /* Newton's method, in the last step, if that failed */

  bool estimating; /* the error; set by the caller */
  Lanes *error;    /* of the implicit elements */
  State *squares;  /* of the error, for each batch */
} Stepper;

/* `lines` is NULL for Newton's method. */
StrakeStatus stepper_create(Arena *arena, Operator *spatial, Newton *newton, LineSystem *lines,
                            Effort *effort, const Tableau *tableau, Stepper *stepper,
                            StrakeError *error);

/* Completes that with what the ranks must find together. Collective and agreed. */
StrakeStatus stepper_connect(Arena *arena, Stepper *stepper, StrakeError *error);

static inline Lanes *stepper_state(const Stepper *stepper) {
  return stepper->stages[0];
}

/* To be called after the elements of the state were changed from outside. */
void stepper_restart(Stepper *stepper);

/* Solves the trace equations with the elements held, where their values matter. */
StrakeStatus stepper_settle(Stepper *stepper, double time, double step, StrakeError *error);

/* Leaves the state as it is. A step that has not failed is then to be accepted or rejected. */
StrakeStatus stepper_attempt(Stepper *stepper, double time, double step, StrakeError *error);
void stepper_accept(Stepper *stepper);
void stepper_reject(Stepper *stepper);

static inline const Lanes *stepper_trial(const Stepper *stepper) {
  return stepper->stages[stepper->trial];
}

/* Attempts and accepts. */
StrakeStatus stepper_step(Stepper *stepper, double time, double step, StrakeError *error);

/* The attempt's difference from an embedded method, if `estimating`. */
Sizes stepper_error(Stepper *stepper, const double scale[VARIABLES]);

/* That overrates the error of stiff modes, which the step has damped. This damps it likewise, at
 * the cost of one solve (Shampine and Baca 1984). */
StrakeStatus stepper_damp_error(Stepper *stepper, StrakeError *error);

/* Factorises the lines again at `lines.made`, for a step. */
StrakeStatus stepper_factor_lines(Stepper *stepper, double step, StrakeError *error);

#endif

#include "time/newton.h"

#include "base/clock.h"
#include "base/tuples.h"
#include "dg/boundary_situation.h"
#include "dg/state.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

/* A stage may end after one iteration on the strength of a contraction seen this recently. */
enum { TRUSTED_STAGES = 30 };
enum { MOST_DAMPED = 5, MOST_FOOTHOLDS = 24 };
static const double UNKNOWN_CONTRACTION = 0.5;
static const double SLOW_CONTRACTION = 0.25;

/* Corrections, in units of the flow's scales: one that ends the attempt, the most that one may
 * change, and the size below which a fresh Jacobian must converge fast. */
static const double WILD_CORRECTION = 2;
static const double LARGEST_CORRECTION = 0.25;
static const double LINEAR_CORRECTION = 1e-4;
static const double ROUND_OFF = 1e-14;

void newton_forget(Newton *newton) {
  newton->shift = 0;
}

bool newton_residual(Newton *newton, double time, Update equation, Lanes *state) {
  const double start = clock_seconds();
  equation.base = state;
  equation.drop_base = true;
  equation.rate_weight = 1;
  equation.out = newton->residual;
  const bool physical = operator_evaluate(newton->spatial, IMPLICIT, time, state, &equation);
  newton->effort->residual_seconds += clock_seconds() - start;
  return physical;
}

StrakeStatus newton_linearise(Newton *newton, const Lanes *state, double shift, const double *local,
                              StrakeError *error) {
  const double start = clock_seconds();
  newton_forget(newton);
  newton->effort->factorizations++;
  TRY(implicit_system_assemble(newton->system, state, shift, local, newton->precision, error));
  const double assembled = clock_seconds();
  TRY(implicit_system_factor(newton->system, error));
  newton->effort->assembly_seconds += assembled - start;
  newton->effort->factoring_seconds += clock_seconds() - assembled;
  newton->shift = shift;
  newton->contraction = UNKNOWN_CONTRACTION;
  newton->since_seen = newton->stages = 0;
  newton->spent = newton->lately = 0;
  return STRAKE_OK;
}

StrakeStatus newton_recall(Newton *newton, StrakeError *error) {
  const Newton kept = *newton;
  newton_forget(newton);
  REQUIRE(newton_residual(newton, kept.made.time, (Update){0}, kept.made.state), error,
          STRAKE_FLOW_FAILED, "the state of the kept Jacobian is non-physical");
  TRY(newton_linearise(newton, kept.made.state, kept.shift, NULL, error));
  *newton = kept;
  return STRAKE_OK;
}

StrakeStatus newton_correct(Newton *newton, Lanes *state, double *size, StrakeError *error) {
  const double start = clock_seconds();
  Correction correction;
  const StrakeStatus status =
      implicit_system_correct(newton->system, newton->residual, state, &correction, error);
  newton->effort->linear_solves++;
  newton->effort->linear_iterations += correction.linear_iterations;
  newton->effort->solve_seconds += clock_seconds() - start;
  *size = correction.size;
  return status;
}

void newton_shorten(Newton *newton, double share, Lanes *state) {
  for (size_t i = 0; i < newton->spatial->space->unknown_size; i++) {
    state[i] -= (1 - share) * newton->residual[i];
    newton->residual[i] *= share;
  }
}

/* Renewing is best once a stage costs more than the mean over this Jacobian's life, its making
 * included. A shift that is a little off only slows convergence, and so comes under that rule. */
static bool worth_keeping(const Newton *newton, double shift) {
  if (newton->settings.fresh || !(fabs(newton->shift - shift) < 0.02 * shift)) return false;
  return newton->stages == 0 ||
         newton->lately <= (newton->settings.refresh_cost + newton->spent) / newton->stages;
}

static void count_stage(Newton *newton, int iterations) {
  newton->stages++;
  newton->since_seen++;
  newton->spent += iterations;
  newton->lately += (iterations - newton->lately) / fmin(newton->stages, 24);
}

static bool is_physical(const Newton *newton, const Lanes *state) {
  return operator_is_physical(newton->spatial, IMPLICIT, state) &&
         operator_traces_are_physical(newton->spatial, state);
}

/* Shortens a correction that is too large to trust, or that leaves the flow non-physical. */
static bool damp(Newton *newton, double size, Lanes *state) {
  if (size < LINEAR_CORRECTION) return false;
  bool damped = size > LARGEST_CORRECTION;
  if (damped) newton_shorten(newton, LARGEST_CORRECTION / size, state);
  for (int i = 0; i < 8 && !is_physical(newton, state); i++) {
    newton_shorten(newton, 0.5, state);
    damped = true;
  }
  return damped;
}

static StrakeStatus report_failure(const Newton *newton, double size, const Lanes *state,
                                   StrakeError *error) {
  const Space *space = newton->spatial->space;
  const Whereabouts where = element_whereabouts(
      space, state, state_largest_element(space, newton->residual, newton->scale));
  return FAIL(error, STRAKE_FLOW_FAILED,
              "Newton's method did not converge: its last correction was %.2g, largest in %s", size,
              where.text);
}

static StrakeStatus report_non_physical(const Newton *newton, const Lanes *state,
                                        StrakeError *error) {
  TRY(state_check(newton->spatial->space, state, error));
  return FAIL(error, STRAKE_FLOW_FAILED, "the flow is non-physical in the implicit region");
}

/* The error left after a correction, if errors go on shrinking as they last did. A Jacobian's
 * error grows about as its age, so a contraction holds, with a margin, until that age doubles. */
static double error_left(const Newton *newton, double size, bool just_seen) {
  const bool trusted =
      newton->since_seen < TRUSTED_STAGES && 2 * newton->since_seen <= newton->stages;
  double rate = fmin(newton->contraction, 0.9);
  if (!just_seen) rate = trusted ? fmin(2 * rate, UNKNOWN_CONTRACTION) : UNKNOWN_CONTRACTION;
  return size * rate / (1 - rate);
}

/* An error that one iteration shrinks too little is magnified from step to step by the predictor.
 * It grows to the tolerance unseen, and a wall's penalty shows it in the forces long before that.
 * So a loose tolerance is met only from the second iteration on, and by the correction itself. */
static bool has_converged(const Newton *newton, double size, int iterations, double tolerance) {
  if (size <= ROUND_OFF) return true;
  if (!newton->settings.loose) return newton->error_left <= tolerance;
  return newton->error_left <= NEGLIGIBLE_ERROR ||
         (iterations > 1 && fmax(size, newton->error_left) <= tolerance);
}

/* A stage's equation, and how closely to solve it. */
typedef struct {
  double time;
  Update equation;
  double shift, tolerance;
} Stage;

/* With `stale`, the Jacobian is from an earlier stage, and a bad start is abandoned at once. */
static StrakeStatus iterate(Newton *newton, Stage stage, Lanes *state, bool stale,
                            StrakeError *error) {
  const NewtonSettings *settings = &newton->settings;
  bool renew = !stale;
  int damped_count = 0;
  double size = 0;
  double before = 0;
  for (int done = 1; done <= settings->iterations; done++) {
    if (!newton_residual(newton, stage.time, stage.equation, state)) {
      return report_non_physical(newton, state, error);
    }
    const bool renewed = renew;
    if (renew) {
      linearisation_note(&newton->made, newton->spatial->space, state, stage.time);
      TRY(newton_linearise(newton, state, stage.shift, NULL, error));
    }
    TRY(newton_correct(newton, state, &size, error));
    if (!(size < WILD_CORRECTION)) break;
    const bool seen = before > 0 && (settings->fresh || !renewed);
    if (seen) {
      newton->contraction = size / before;
      newton->since_seen = 0;
    }
    newton->error_left = error_left(newton, size, seen);
    if (has_converged(newton, size, done, stage.tolerance)) {
      count_stage(newton, done);
      return STRAKE_OK;
    }
    const bool damped = damp(newton, size, state);
    const double hope = size * pow(newton->contraction, settings->iterations - done);
    const bool slow = seen && (newton->contraction > SLOW_CONTRACTION || hope > stage.tolerance);
    damped_count += damped;
    if (damped_count > MOST_DAMPED) break;
    if (stale && (damped || (seen && newton->contraction > 1))) break;
    if (slow && !stale && newton->stages == 0 && before < LINEAR_CORRECTION) {
      newton->precision = DOUBLE_PRECISION;
    }
    renew = settings->fresh || slow || damped;
    stale = stale && !renew;
    before = damped ? 0 : size;
  }
  return report_failure(newton, size, state, error);
}

static void copy_unknowns(const Newton *newton, const Lanes *from, Lanes *to) {
  memcpy(to, from, newton->spatial->space->unknown_size * sizeof *to);
}

/* Approaches the stage by steps in pseudo-time, each a pull towards the last foothold that weakens
 * until it is gone. The Jacobian at an impulsive start is useless for a long step. */
static StrakeStatus ease_in(Newton *newton, Stage stage, const Lanes *start, Lanes *state,
                            StrakeError *error) {
  copy_unknowns(newton, start, newton->foothold);
  double pull = 64;
  StrakeStatus status = STRAKE_FLOW_FAILED;
  for (int attempt = 0; attempt < MOST_FOOTHOLDS && pull < 1e9; attempt++) {
    const bool last = pull < 1 || attempt == MOST_FOOTHOLDS - 1;
    Stage eased = stage;
    if (!last) {
      eased.equation.term[eased.equation.count] = newton->foothold;
      eased.equation.weight[eased.equation.count++] = pull * stage.shift;
      eased.shift += pull * stage.shift;
      eased.tolerance = 10 * LINEAR_CORRECTION;
    }
    copy_unknowns(newton, newton->foothold, state);
    status = iterate(newton, eased, state, false, error);
    if (status == STRAKE_FLOW_FAILED) {
      pull = 16 * fmax(pull, 0.25);
      continue;
    }
    if (status != STRAKE_OK || last) return status;
    copy_unknowns(newton, state, newton->foothold);
    pull /= 8;
  }
  return status;
}

StrakeStatus newton_solve(Newton *newton, double time, Update equation, double shift, Lanes *state,
                          const Lanes *fallback, StrakeError *error) {
  const Stage stage = {time, equation, shift, newton->settings.tolerance};
  StrakeStatus status = iterate(newton, stage, state, worth_keeping(newton, shift), error);
  if (status == STRAKE_FLOW_FAILED && fallback) {
    copy_unknowns(newton, fallback, state);
    status = iterate(newton, stage, state, false, error);
  }
  if (status == STRAKE_FLOW_FAILED && fallback && newton->foothold) {
    status = ease_in(newton, stage, fallback, state, error);
  }
  if (status != STRAKE_OK) newton_forget(newton);
  return status;
}

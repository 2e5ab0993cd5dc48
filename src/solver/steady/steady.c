/* Pseudo-time continuation: sets the Courant number of each iteration by how linear the last one
 * was, and judges whether the run has arrived or never will. */
#include "base/tuples.h"
#include "dg/boundary_situation.h"
#include "dg/state.h"
#include "mesh/geometry.h"
#include "solver/capturing.h"
#include "solver/steady/parts.h"

#include <math.h>

static const double FIRST_COURANT = 2;
static const double SMALLEST_COURANT = 1e-4;
static const double LARGEST_COURANT = 1e12;
/* A closed region's Jacobian is singular, and only the step in pseudo-time keeps it solvable. */
static const double LARGEST_CLOSED_COURANT = 1e8;
static const double AIMED_NONLINEARITY = 0.35;
static const double LEAST_GROWTH = 0.25;
static const double MOST_GROWTH = 10;

static const double ROUND_OFF = 2e-14; /* of the residual's measure */
/* Steps with kept factors are cheap, so they go on to this share of the residual asked for. That
 * may lie below round-off, which hides slow modes that they still remove. */
static const double OVERSHOOT = 0.01;
static const double FAST_CONTRACTION = 0.5;

/* A run has stalled when its residual has not fallen to PROGRESS of its best for an eighth of
 * its iterations, or while its mass or energy changed RUNAWAY-fold. */
static const double PROGRESS = 0.7;
static const double RUNAWAY = 10;
enum { LEAST_PATIENCE = 50, PATIENCES_IN_A_RUN = 8, RUNAWAY_PATIENCE = 15 };

/* What looks like a shock so early is the start's own. */
static const double START_RESIDUAL = 0.1;
enum { START_ITERATIONS = 10 };

static void balance_totals(void *totals, Lanes *vector) {
  totals_balance(totals, vector);
}

StrakeStatus steady_create(Solver *solver, StrakeError *error) {
  Arena *arena = &solver->arena;
  const Space *space = solver->space;
  ALLOCATE(arena, solver->steady, 1, error);
  Steady *steady = solver->steady;
  ALLOCATE(arena, steady->local_shift, space->in.mesh->element_count, error);
  ALLOCATE(arena, steady->reached, space->state_size, error);
  ALLOCATE(arena, steady->trial, space->state_size, error);
  ALLOCATE(arena, steady->correction, space->unknown_size, error);
  ALLOCATE(arena, steady->held, space->unknown_size, error);
  if (solver->settings->forecast) {
    steady->regions = solver->settings->forecast->regions;
  } else {
    TRY(regions_find(arena, space->in.mesh, space->in.problem, &steady->regions, error));
  }
  TRY(totals_create(arena, space, &steady->regions, solver->newton.scale, &steady->totals, error));
  if (solver->settings->linear_method != LINEAR_KRYLOV) return STRAKE_OK;
  const Projection balance = {balance_totals, &steady->totals};
  return krylov_system_create(arena, &solver->spatial, solver->newton.scale,
                              solver->planning.estimate.initial_step, balance, &solver->effort,
                              &steady->krylov, error);
}

void steady_destroy(Steady *steady) {
  if (steady) krylov_system_destroy(steady->krylov);
}

void steady_begin(Solver *solver) {
  solver->steady->best = (Milestone){0};
  solver->steady->iterated = false;
  solver->steady->thickenings = 0;
  if (solver->progress.capturing && solver->progress.target == 0) solver->progress.thickening = 1;
  capturing_apply(solver);
  totals_begin(&solver->steady->totals, stepper_state(&solver->stepper),
               solver->progress.initial_totals);
}

/* Where the flow changed most in the last correction; before any, where the residual is largest. */
static int busiest_element(Solver *solver) {
  if (solver->steady->iterated) {
    return state_largest_element(solver->space, solver->steady->correction, solver->newton.scale);
  }
  steady_residual(solver, stepper_state(&solver->stepper));
  return state_largest_element(solver->space, solver->newton.residual, solver->newton.scale);
}

static StrakeStatus explain(Solver *solver, const char *advice, StrakeError *error) {
  const Whereabouts where =
      element_whereabouts(solver->space, stepper_state(&solver->stepper), busiest_element(solver));
  if (!error) return STRAKE_FLOW_FAILED;
  const StrakeError cause = *error;
  return FAIL(error, STRAKE_FLOW_FAILED,
              "at iteration %ld of the steady run: %s; the flow changes most in %s; %s",
              solver->progress.steps + 1, cause.message, where.text, advice);
}

static StrakeStatus check_runaway(const Solver *solver, StrakeError *error) {
  const Milestone *best = &solver->steady->best;
  const long waited = solver->progress.steps - best->steps;
  if (waited < RUNAWAY_PATIENCE) return STRAKE_OK;
  double totals[VARIABLES];
  solver_totals(solver, totals);
  const double mass = totals[DENSITY] / best->totals[DENSITY];
  const double energy = totals[ENERGY] / best->totals[ENERGY];
  const bool of_mass = fabs(log(mass)) > log(RUNAWAY);
  REQUIRE(!of_mass && fabs(log(energy)) <= log(RUNAWAY), error, STRAKE_FLOW_FAILED,
          "the flow has no steady state: in %ld iterations its %s has changed by a factor of %.3g "
          "and the residual has not fallen; %s, or run it in time",
          waited, of_mass ? "mass" : "energy", of_mass ? mass : energy,
          of_mass ? "give it an outlet" : "make a wall isothermal");
  return STRAKE_OK;
}

static StrakeStatus check_progress(Solver *solver, StrakeError *error) {
  const SolverProgress *progress = &solver->progress;
  Milestone *best = &solver->steady->best;
  if (best->residual == 0 || progress->residual < PROGRESS * best->residual) {
    *best = (Milestone){.steps = progress->steps, .residual = progress->residual};
    solver_totals(solver, best->totals);
  }
  TRY(check_runaway(solver, error));
  const long waited = progress->steps - best->steps;
  if (waited < LEAST_PATIENCE ||
      waited < solver->settings->steady_iterations / PATIENCES_IN_A_RUN) {
    return STRAKE_OK;
  }
  error_write(error, STRAKE_FLOW_FAILED,
              "the residual has stalled near %.2g of its first value for %ld iterations",
              best->residual / progress->first_residual, waited);
  return explain(solver,
                 "there may be no steady state, so run it in time, or restart from a result at a "
                 "lower Reynolds number or order; a larger [time] steady_iterations waits longer",
                 error);
}

static double wanted_residual(const Solver *solver) {
  return solver->settings->steady_tolerance * solver->progress.first_residual;
}

/* Corrections that shrink slowly show a mode too slow for the step, whose error the residual
 * understates; one more iteration, with a longer step, removes it. And a flow at a very low Mach
 * number has a residual as small as round-off while it still converges. */
static bool has_converged(const Solver *solver, Advance advance) {
  const double wanted = wanted_residual(solver);
  const double before = solver->progress.residual;
  if (advance.residual > wanted) {
    return advance.residual <= ROUND_OFF && advance.residual >= FAST_CONTRACTION * before;
  }
  return advance.contraction < FAST_CONTRACTION || advance.residual <= OVERSHOOT * wanted ||
         before <= wanted;
}

/* The nonlinearity of a step grows about as its length. */
static double next_courant(const Solver *solver, Advance advance) {
  double growth = AIMED_NONLINEARITY / fmax(advance.nonlinearity, AIMED_NONLINEARITY / MOST_GROWTH);
  if (advance.share < 1) growth = fmin(growth, advance.share);
  const double courant = solver->progress.throttle * fmax(growth, LEAST_GROWTH);
  const bool closed = solver->steady->totals.count > 0;
  return fmin(fmax(courant, SMALLEST_COURANT), closed ? LARGEST_CLOSED_COURANT : LARGEST_COURANT);
}

static void capture_shocks(Solver *solver, const StrakeError *cause) {
  solver->progress.thickening = 1;
  capturing_begin(solver, cause);
  solver->progress.throttle = FIRST_COURANT;
  solver->steady->best = (Milestone){0};
  solver->converged = false;
}

static StrakeStatus advance_with_retries(Solver *solver, Advance *advance, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  const double enough = OVERSHOOT * wanted_residual(solver);
  for (;;) {
    const StrakeStatus status = steady_advance(solver, progress->throttle, enough, advance, error);
    if (status != STRAKE_FLOW_FAILED) return status;
    solver->effort.rejected_steps++;
    progress->throttle /= 8;
    if (progress->throttle < SMALLEST_COURANT && capturing_may_begin(solver)) {
      capture_shocks(solver, error);
    } else if (progress->throttle < SMALLEST_COURANT) {
      return explain(solver,
                     progress->capturing ? "the flow may have no steady state, or shocks too "
                                           "strong for a steady run, so run it in time"
                                         : "the flow may have no steady state or hold shocks, so "
                                           "set [space] shock_capturing = auto, or run it in time",
                     error);
    }
  }
}

StrakeStatus steady_iterate(Solver *solver, StrakeError *error) {
  SolverProgress *progress = &solver->progress;
  const StrakeError *obstacle = &solver->steady->regions.obstacle;
  if (progress->target == 0 || progress->throttle == 0) progress->throttle = FIRST_COURANT;
  if (progress->first_residual == 0) {
    progress->first_residual = progress->residual =
        steady_residual(solver, stepper_state(&solver->stepper));
  }
  REQUIRE(obstacle->status == STRAKE_OK, error, STRAKE_FLOW_FAILED,
          "the flow has no steady state: %s, or run it in time", obstacle->message);
  /* A restart's stored residual may be of another case, so it is no milestone. */
  if (solver->steady->iterated) TRY(check_progress(solver, error));
  Advance advance;
  TRY(advance_with_retries(solver, &advance, error));
  solver->steady->iterated = true;
  progress->step = progress->target = progress->throttle;
  progress->throttle = next_courant(solver, advance);
  solver->converged = has_converged(solver, advance);
  progress->residual = advance.residual;
  progress->time = (double)++progress->steps;
  solver->effort.implicit_stages++;
  steady_guide_shocks(solver, advance);
  const bool starting = progress->steps < START_ITERATIONS &&
                        progress->residual > START_RESIDUAL * progress->first_residual;
  if (!starting && capturing_meets_shock(solver) && capturing_may_begin(solver))
    capture_shocks(solver, NULL);
  return STRAKE_OK;
}

/* Linearised backward Euler steps in pseudo-time, each element with a step of its own. A solve
 * costs a small part of a factorisation, so one Jacobian serves for as long as it leads well. */
#include "dg/state.h"
#include "solver/steady/parts.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Corrections, in units of the flow's scales: the most that one may change, and the size below
 * which round-off hides its nonlinearity. */
static const double LARGEST_CHANGE = 1;
static const double LINEAR_CHANGE = 1e-7;
static const double MOST_NONLINEARITY = 0.7;
static const double SMALLEST_SHARE = 0.02;
/* Above this Courant number the system is too stiff for factors in single precision. */
static const double SINGLE_PRECISION_COURANT = 1e4;

/* Steps with kept factors end when a correction or the residual grows by more than this in one. */
static const double MEAN_GROWTH = 1.3;
static const double LOCAL_GROWTH = 2;
static const double RESIDUAL_GROWTH = 2;
enum { MOST_KEPT_STEPS = 8 };

/* What a Krylov solve may leave of a correction, and of the probe of its nonlinearity. */
static const double STEP_TOLERANCE = 0.03;
static const double PROBE_TOLERANCE = 0.3;

/* About what its preconditioner costs. Past these, a longer step is the better use of more. */
enum { KEPT_KRYLOV_ITERATIONS = 30 };

/* The root mean square and the largest entry, in units of the flow's scales. */
typedef struct {
  double mean, most;
} Size;

/* `weight` is NULL, or multiplies each element's entries. */
static Size size_of(const Solver *solver, const Lanes *vector, const double *weight) {
  const Space *space = solver->space;
  const double *scale = solver->planning.estimate.scales.conserved;
  double sums[2] = {0};
  double most = 0;
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    Lanes squares = lanes_of(0);
    Lanes largest = lanes_of(0);
    for (int i = 0; i < VARIABLES * modes; i++) {
      const Lanes value = vector[batch->offset + i] * (1 / scale[i / modes]);
      squares += value * value;
      largest = lanes_max(largest, lanes_abs(value));
    }
    for (int lane = 0; lane < batch->count; lane++) {
      const double factor = weight ? weight[batch->element[lane]] : 1;
      sums[0] += factor * factor * squares[lane];
      sums[1] += VARIABLES * modes;
      most = fmax(most, factor * largest[lane]);
    }
  }
  ranks_sum(space->in.ranks, sums, 2);
  ranks_max(space->in.ranks, &most, 1);
  return isfinite(sums[0]) ? (Size){sqrt(sums[0] / sums[1]), most} : (Size){INFINITY, INFINITY};
}

double steady_residual(Solver *solver, Lanes *state) {
  if (!newton_residual(&solver->newton, 0, (Update){0}, state)) return INFINITY;
  totals_balance(&solver->steady->totals, solver->newton.residual);
  return size_of(solver, solver->newton.residual, solver->planning.estimate.initial_step).mean;
}

static void copy(const Solver *solver, const Lanes *from, Lanes *to) {
  memcpy(to, from, solver->space->unknown_size * sizeof *to);
}

static void add(const Solver *solver, const Lanes *base, double factor, const Lanes *term,
                Lanes *sum) {
  for (size_t i = 0; i < solver->space->unknown_size; i++) sum[i] = base[i] + factor * term[i];
}

static void find_local_shifts(Solver *solver, const Lanes *state) {
  const Space *space = solver->space;
#pragma omp parallel for num_threads(space->in.threads)
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    ElementFlow flows[LANES];
    batch_element_flows(space, batch, state, flows);
    for (int lane = 0; lane < batch->count; lane++) {
      const int e = batch->element[lane];
      solver->steady->local_shift[e] =
          1 / element_crossing_time(&solver->planning.estimate.stiffness[e], &flows[lane]);
    }
  }
}

/* Leaves the residual of `state` in Newton's, and a copy in `held`. */
static StrakeStatus linearise(Solver *solver, Lanes *state, double courant, StrakeError *error) {
  Steady *steady = solver->steady;
  Newton *newton = &solver->newton;
  find_local_shifts(solver, state);
  steady_residual(solver, state);
  copy(solver, newton->residual, steady->held);
  if (steady->krylov)
    return krylov_system_prepare(steady->krylov, state, 1 / courant, steady->local_shift, error);
  newton->precision = courant < SINGLE_PRECISION_COURANT ? SINGLE_PRECISION : DOUBLE_PRECISION;
  TRY(newton_linearise(newton, state, 1 / courant, steady->local_shift, error));
  TRY(totals_linearise(&steady->totals, newton, error));
  copy(solver, steady->held, newton->residual);
  return STRAKE_OK;
}

/* Replaces Newton's residual by its correction, constrained for `state`. Spoils `trial`. */
static StrakeStatus solve(Solver *solver, const Lanes *state, Size *size, StrakeError *error) {
  double unconstrained;
  if (solver->steady->krylov) {
    TRY(krylov_system_solve(solver->steady->krylov, state, state ? STEP_TOLERANCE : PROBE_TOLERANCE,
                            solver->newton.residual, error));
  } else {
    TRY(newton_correct(&solver->newton, solver->steady->trial, &unconstrained, error));
  }
  totals_constrain(&solver->steady->totals, state, solver->newton.residual);
  *size = size_of(solver, solver->newton.residual, NULL);
  return STRAKE_OK;
}

/* Sets `trial` to a share of the correction from `state`, and gives its residual. */
static double try_share(Solver *solver, const Lanes *state, double share) {
  Steady *steady = solver->steady;
  add(solver, state, share, steady->correction, steady->trial);
  return steady_residual(solver, steady->trial);
}

/* The residual's second difference along the correction is what the Jacobian left out. Solving for
 * it gives the correction's error, whose share of the correction no scale of the flow affects. */
static StrakeStatus measure_nonlinearity(Solver *solver, const Lanes *state, Size size,
                                         Advance *advance, StrakeError *error) {
  Lanes *held = solver->steady->held;
  Lanes *residual = solver->newton.residual;
  if (size.most < LINEAR_CHANGE) return STRAKE_OK;
  add(solver, held, 1, residual, held);
  try_share(solver, state, 0.5 * advance->share);
  add(solver, held, -2, residual, residual);
  Size bend;
  TRY(solve(solver, NULL, &bend, error));
  /* Mostly by the mean, so that one bad cell slows the rest only so much. */
  const double ratio = pow(bend.mean / size.mean, 0.7) * pow(bend.most / size.most, 0.3);
  advance->nonlinearity = 2 * ratio / (advance->share * advance->share);
  return STRAKE_OK;
}

/* Leaves in `trial` as much of the Newton correction as can be trusted. */
static StrakeStatus take_first_step(Solver *solver, const Lanes *state, Size *size,
                                    Advance *advance, StrakeError *error) {
  Steady *steady = solver->steady;
  TRY(solve(solver, state, size, error));
  copy(solver, solver->newton.residual, steady->correction);
  *advance = (Advance){.share = fmin(1, LARGEST_CHANGE / size->most), .contraction = 1};
  for (;;) {
    REQUIRE(advance->share > SMALLEST_SHARE, error, STRAKE_FLOW_FAILED,
            "the corrections leave no positive density or pressure");
    if (isfinite(try_share(solver, state, advance->share)) &&
        state_check(solver->space, steady->trial, error) == STRAKE_OK) {
      break;
    }
    advance->share *= 0.5;
  }
  TRY(measure_nonlinearity(solver, state, *size, advance, error));
  if (advance->share * advance->nonlinearity > MOST_NONLINEARITY) {
    advance->share = MOST_NONLINEARITY / advance->nonlinearity;
  }
  advance->residual = try_share(solver, state, advance->share);
  REQUIRE(advance->share > SMALLEST_SHARE && isfinite(advance->residual), error, STRAKE_FLOW_FAILED,
          "the corrections grow");
  return STRAKE_OK;
}

/* Moves `reached` on. A step stands only once the correction after it has not grown. */
static StrakeStatus take_kept_steps(Solver *solver, Size last, double enough, Advance *advance,
                                    StrakeError *error) {
  Steady *steady = solver->steady;
  double share = advance->share;
  const long last_iteration =
      steady->krylov ? solver->effort.linear_iterations + KEPT_KRYLOV_ITERATIONS : LONG_MAX;
  double residual_before = advance->residual;
  for (int step = 0; step < MOST_KEPT_STEPS && solver->effort.linear_iterations < last_iteration &&
                     advance->residual > enough;
       step++) {
    Size size = {INFINITY, INFINITY};
    const StrakeStatus status = solve(solver, steady->reached, &size, error);
    if (status != STRAKE_OK && status != STRAKE_FLOW_FAILED) return status;
    if (!(size.mean < MEAN_GROWTH * last.mean && size.most < LOCAL_GROWTH * last.most)) {
      if (step > 0) add(solver, steady->reached, -share, steady->correction, steady->reached);
      advance->residual = residual_before;
      break;
    }
    share = fmin(share, LARGEST_CHANGE / size.most);
    copy(solver, solver->newton.residual, steady->correction);
    const double residual = try_share(solver, steady->reached, share);
    if (!(residual < RESIDUAL_GROWTH * advance->residual)) break;
    copy(solver, steady->trial, steady->reached);
    residual_before = advance->residual;
    advance->residual = residual;
    advance->contraction = size.mean / last.mean;
    last = size;
  }
  return STRAKE_OK;
}

StrakeStatus steady_advance(Solver *solver, double courant, double enough, Advance *advance,
                            StrakeError *error) {
  Steady *steady = solver->steady;
  Lanes *state = stepper_state(&solver->stepper);
  Size size;
  TRY(linearise(solver, state, courant, error));
  TRY(take_first_step(solver, state, &size, advance, error));
  copy(solver, steady->trial, steady->held);
  copy(solver, steady->trial, steady->reached);
  Advance further = *advance;
  TRY(take_kept_steps(solver, size, enough, &further, error));
  /* The residual does not look at every point that this check does. */
  const bool sound = state_check(solver->space, steady->reached, error) == STRAKE_OK;
  if (sound) *advance = further;
  copy(solver, sound ? steady->reached : steady->held, state);
  return STRAKE_OK;
}

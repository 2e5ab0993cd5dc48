/* The largest stable step, by trial runs (Pereira and Vermeire's bisection, as the paper has it).
 */
#include "dg/noise.h"
#include "solver/parts.h"

#include <math.h>
#include <string.h>

/* Noise of this size, in units of the flow's scales, is ruinous within the trial if it grows by 2%
 * a step. That takes a step about half a per cent past the limit, which the answer leaves off. */
enum { TRIAL_STEPS = 400, QUIET_STEPS = 8, WARM_UP_STEPS = 160 };
static const double NOISE = 1e-5;
static const double OVERSHOOT = 0.005;
static const double RESOLUTION = 0.01;

typedef struct {
  Solver *solver;
  SolverProgress progress;
  Lanes *start, *previous;
} Trials;

static size_t state_bytes(const Solver *solver) {
  return solver->space->owned_size * sizeof(Lanes);
}

/* The batches up to this one limit the step. */
static int end_of_explicit_terms(const Solver *solver) {
  return solver->space->region_end[plan_has_lines(&solver->planning.plan) ? IMPLICIT : EXPLICIT];
}

static void add_noise(const Solver *solver, Lanes *state) {
  const Space *space = solver->space;
  const double *scale = solver->planning.estimate.scales.conserved;
  for (int b = space->region_start[EXPLICIT]; b < end_of_explicit_terms(solver); b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int i = 0; i < VARIABLES * modes; i++) {
      for (int lane = 0; lane < batch->count; lane++) {
        state[batch->offset + i][lane] +=
            NOISE * scale[i / modes] *
            noise_at(mesh_element_number(space->in.mesh, batch->element[lane]), i);
      }
    }
  }
}

static double largest_change(const Solver *solver, const Lanes *before, const Lanes *after) {
  const Space *space = solver->space;
  const double *scale = solver->planning.estimate.scales.conserved;
  Lanes largest = lanes_of(0);
  for (int b = space->region_start[EXPLICIT]; b < end_of_explicit_terms(solver); b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int i = 0; i < VARIABLES * modes; i++) {
      const Lanes change = after[batch->offset + i] - before[batch->offset + i];
      largest = lanes_max(largest, lanes_abs(change) * (1 / scale[i / modes]));
    }
  }
  double result = 0;
  for (int lane = 0; lane < LANES; lane++) result = fmax(result, largest[lane]);
  ranks_max(space->in.ranks, &result, 1);
  return result;
}

/* Unstable means failing, or changing far faster than at first, since some instabilities level off
 * short of a negative pressure. */
static StrakeStatus run_trial(Trials *trials, double step, bool *stable, StrakeError *error) {
  Solver *solver = trials->solver;
  Stepper *stepper = &solver->stepper;
  memcpy(stepper_state(stepper), trials->start, state_bytes(solver));
  add_noise(solver, stepper_state(stepper));
  stepper_restart(stepper);
  stepper->estimating = false;
  stepper->newton->settings.tolerance = solver->settings->newton_tolerance;
  double quiet = 10 * NOISE;
  *stable = false;
  for (int n = 0; n < TRIAL_STEPS; n++) {
    const bool watched = n % QUIET_STEPS == 0 || n == TRIAL_STEPS - 1;
    if (watched) memcpy(trials->previous, stepper_state(stepper), state_bytes(solver));
    const StrakeStatus status =
        stepper_step(stepper, trials->progress.time + n * step, step, error);
    if (status != STRAKE_OK) return status == STRAKE_FLOW_FAILED ? STRAKE_OK : status;
    if (!watched) continue;
    const double change = largest_change(solver, trials->previous, stepper_state(stepper));
    if (n == 0) quiet = fmax(quiet, change);
    if (change > 10 * quiet) return STRAKE_OK;
  }
  *stable = true;
  return STRAKE_OK;
}

/* Gets past an impulsive start, which can fail at steps that are stable later. */
static StrakeStatus warm_up(Solver *solver, StrakeError *error) {
  if (solver->progress.throttle >= 1 && solver->progress.allowed == 0) return STRAKE_OK;
  const SolverSettings *given = solver->settings;
  SolverSettings automatic = *given;
  automatic.step = 0;
  automatic.implicit = solver->implicit; /* so that the split stays */
  solver->settings = &automatic;
  StrakeStatus status = STRAKE_OK;
  for (int n = 0; (n < WARM_UP_STEPS || solver->progress.throttle < solver->progress.ceiling) &&
                  status == STRAKE_OK;
       n++) {
    status = control_step(solver, INFINITY, error);
  }
  solver->settings = given;
  return status;
}

static StrakeStatus bisect(Trials *trials, double *result, StrakeError *error) {
  Solver *solver = trials->solver;
  TRY(warm_up(solver, error));
  trials->progress = solver->progress;
  memcpy(trials->start, stepper_state(&solver->stepper), state_bytes(solver));
  const double estimate =
      step_estimate_now(&solver->planning.estimate, solver->space, stepper_state(&solver->stepper));
  double stable_step = 0;
  double unstable_step = INFINITY;
  double stride = 1.05;
  double step = estimate;
  while (unstable_step > stable_step * (1 + RESOLUTION)) {
    REQUIRE(step > 1e-3 * estimate, error, STRAKE_FLOW_FAILED,
            "no stable step was found down to %.3g; run the case to see where it fails", step);
    bool stable;
    TRY(run_trial(trials, step, &stable, error));
    *(stable ? &stable_step : &unstable_step) = step;
    if (stable_step > 0 && isfinite(unstable_step)) {
      step = sqrt(stable_step * unstable_step);
    } else {
      step = stable ? step * stride : step / stride;
      stride *= stride;
    }
  }
  *result = stable_step * (1 - OVERSHOOT);
  return STRAKE_OK;
}

StrakeStatus solver_stable_step(Solver *solver, double *step, StrakeError *error) {
  const Space *space = solver->space;
  REQUIRE(space->region_elements[EXPLICIT] > 0 || plan_has_lines(&solver->planning.plan), error,
          STRAKE_BAD_INPUT,
          "every element is implicit, so no step is unstable; choose another [split], and steady = "
          "false");
  Arena scratch = {0};
  Lanes *room = arena_take(&scratch, 3 * space->owned_size, sizeof *room);
  StrakeStatus status = room ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory");
  status = ranks_agree(space->in.ranks, status, error);
  if (status == STRAKE_OK && room) {
    const SolverProgress progress = solver->progress;
    const Effort effort = solver->effort;
    Trials trials = {.solver = solver,
                     .start = room + space->owned_size,
                     .previous = room + 2 * space->owned_size};
    memcpy(room, stepper_state(&solver->stepper), state_bytes(solver));
    status = bisect(&trials, step, error);
    memcpy(stepper_state(&solver->stepper), room, state_bytes(solver));
    const StrakeStatus resumed =
        solver_resume(solver, &progress, &effort, status == STRAKE_OK ? error : NULL);
    if (status == STRAKE_OK) status = resumed;
  }
  arena_release(&scratch);
  return status;
}

#include "solver/capturing.h"

#include "base/tuples.h"
#include "dg/shocks/positivity.h"
#include "dg/shocks/sensor.h"
#include "mesh/geometry.h"

#include <math.h>

/* Falls in velocity over the speed of sound. One of 0.1 raises the pressure by 15%. */
static const double WEAKEST_SHOCK = 0.1;
static const double WEAKEST_SUPERSONIC_SHOCK = 0.03;

/* An impulsive start sends out a wave of its own strength, which the flow does not keep. It counts
 * for nothing while it is within this many lengths, nor ever in pseudo-time. */
static const double START_MARGIN = 2.5;
static const double START_LENGTHS = 2;

bool capturing_is_due(Solver *solver, const SolverProgress *progress) {
  const ShockChoice choice = solver->settings->shocks;
  const ShockStart start = solver->planning.plan.shocks;
  solver->shock_cause.status = STRAKE_OK;
  solver->shock_time = progress->time;
  if (choice != SHOCKS_AUTO) return choice == SHOCKS_CAPTURED;
  if (progress->capturing || start == NO_SHOCKS_AT_START) return progress->capturing;
  error_write(&solver->shock_cause, STRAKE_FLOW_FAILED, "%s",
              start == INITIAL_JUMP ? "the initial state has a jump"
                                    : "a supersonic stream meets a wall");
  return true;
}

void capturing_apply(Solver *solver) {
  const Capturing kind = solver->settings->steady ? CAPTURING_LIVE : CAPTURING_HELD;
  solver->space->capturing = solver->progress.capturing ? kind : CAPTURING_OFF;
  solver->space->thickening =
      solver->space->capturing == CAPTURING_LIVE ? solver->progress.thickening : 0;
}

static double weakest_subsonic_shock(const Solver *solver) {
  if (solver->settings->steady) return INFINITY;
  const double *scale = solver->planning.estimate.scales.conserved;
  const double travelled = solver->progress.time * scale[MOMENTUM] / scale[DENSITY];
  const bool starting = travelled < START_LENGTHS * solver->inputs.problem->length;
  return fmax(WEAKEST_SHOCK, starting ? START_MARGIN * solver->planning.plan.impulse : 0);
}

/* The first in the mesh's order, or the count of its elements. */
static int first_shocked_element(const Solver *solver) {
  const Space *space = solver->space;
  const Lanes *state = stepper_state(&solver->stepper);
  const double weakest = weakest_subsonic_shock(solver);
  int first = space->in.mesh->element_count;
#pragma omp parallel for num_threads(space->in.threads) reduction(min : first)
  for (int b = 0; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const ShockSigns signs = shock_signs(space, batch, state + batch->offset);
    for (int lane = 0; lane < batch->count; lane++) {
      const double least = signs.mach[lane] > 1 ? WEAKEST_SUPERSONIC_SHOCK : weakest;
      if (signs.strength[lane] > least && batch->element[lane] < first)
        first = batch->element[lane];
    }
  }
  return first;
}

static StrakeStatus describe_shock(const Mesh *mesh, int element, StrakeError *error) {
  if (element == mesh->element_count) return STRAKE_OK;
  double centre[DIM];
  mesh_element_centre(mesh, element, centre);
  return FAIL(error, STRAKE_FLOW_FAILED, "the flow has a shock in element %lld, at %s",
              (long long)mesh->elements[element].tag, position_text(centre).text);
}

bool capturing_meets_shock(Solver *solver) {
  SolverProgress *progress = &solver->progress;
  if (progress->capturing || (progress->met_shock && !capturing_may_begin(solver))) return false;
  StrakeError *cause = &solver->shock_cause;
  const StrakeStatus found =
      describe_shock(solver->inputs.mesh, first_shocked_element(solver), cause);
  if (ranks_agree(solver->inputs.ranks, found, cause) == STRAKE_OK) return false;
  progress->met_shock = true;
  solver->shock_time = progress->time;
  return true;
}

void capturing_begin(Solver *solver, const StrakeError *cause) {
  if (cause) solver->shock_cause = *cause;
  solver->shock_cause.status = STRAKE_FLOW_FAILED;
  solver->progress.capturing = true;
  solver->shock_time = solver->progress.time;
  capturing_apply(solver);
  for (Region region = 0; region < (Region)REGIONS; region++)
    positivity_restore(solver->space, region, stepper_state(&solver->stepper));
  stepper_restart(&solver->stepper);
}

void capturing_freeze(Solver *solver) {
  solver->space->capturing = CAPTURING_HELD;
  solver->shock_time = solver->progress.time;
  error_write(&solver->shock_cause, STRAKE_FLOW_FAILED,
              "it kept changing in a few cells, and held the residual at %.2g of its first value",
              solver->progress.residual / solver->progress.first_residual);
}

ShockNews solver_shock_news(Solver *solver) {
  if (solver->shock_cause.status == STRAKE_OK) return (ShockNews){0};
  solver->shock_cause.status = STRAKE_OK;
  return (ShockNews){solver->shock_cause.message, solver->shock_time,
                     solver->settings->steady && solver->space->capturing == CAPTURING_HELD};
}

double solver_added_viscosity(const Solver *solver, int element) {
  const Space *space = solver->space;
  const Place place = space->element_place[element];
  return space->capturing ? space->batches[place.batch].added->kinematic[place.lane] : 0;
}

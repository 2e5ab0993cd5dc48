/* The public face of a simulation. */
#include "api/api.h"

#include <math.h>
#include <stdlib.h>

struct StrakeSimulation {
  const Engine *engine;
  Dispatch dispatch; /* its case is gone */
  Simulation *flow;
};

/* For calls that may evaluate a field. */
static StrakeStatus settle(StrakeSimulation *simulation, StrakeStatus status, StrakeError *error) {
  return callbacks_settle(simulation->dispatch.callbacks, status, error);
}

static StrakeStatus require_sized(const StrakeSimulation *simulation, const char *call,
                                  StrakeError *error) {
  return require_ready(simulation->engine->dimension, &simulation->dispatch.job.options, call,
                       error);
}

static StrakeStatus create(const StrakeCase *description, const StrakeOptions *options,
                           StrakeSimulation *simulation, StrakeError *error) {
  TRY(dispatch_case(description, options, &simulation->dispatch, error));
  simulation->engine = simulation->dispatch.engine;
  return settle(simulation,
                simulation->engine->create(&simulation->dispatch.job, &simulation->flow, error),
                error);
}

StrakeStatus strake_create(const StrakeCase *description, const StrakeOptions *options,
                           StrakeSimulation **simulation, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  *simulation = NULL;
  REQUIRE_ARGUMENT(description, error);
  StrakeSimulation *made = calloc(1, sizeof *made);
  REQUIRE(made, error, STRAKE_FAILURE, "out of memory for a simulation");
  const StrakeStatus status = create(description, options, made, error);
  if (status == STRAKE_OK) *simulation = made;
  if (status != STRAKE_OK) strake_destroy(made);
  return status;
}

void strake_destroy(StrakeSimulation *simulation) {
  if (!simulation) return;
  if (simulation->flow) simulation->engine->destroy(simulation->flow);
  dispatch_release(&simulation->dispatch);
  free(simulation);
}

int strake_simulation_dimension(const StrakeSimulation *simulation) {
  return simulation ? simulation->engine->dimension : 0;
}

double strake_time(const StrakeSimulation *simulation) {
  return simulation ? simulation->engine->time(simulation->flow) : NAN;
}

double strake_end_time(const StrakeSimulation *simulation) {
  return simulation ? simulation->engine->end_time(simulation->flow) : NAN;
}

StrakeStatus strake_advance(StrakeSimulation *simulation, double time, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  return settle(simulation, simulation->engine->advance(simulation->flow, time, error), error);
}

StrakeStatus strake_set_observer_share(StrakeSimulation *simulation, double share,
                                       StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  return callbacks_set_observer_share(simulation->dispatch.callbacks, share, error);
}

StrakeStatus strake_sample(StrakeSimulation *simulation, const double *position, double *flow,
                           StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(position, error);
  REQUIRE_ARGUMENT(flow, error);
  TRY(require_sized(simulation, "its call of strake_sample", error));
  return simulation->engine->sample(simulation->flow, position, flow, error);
}

StrakeStatus strake_sample_many(StrakeSimulation *simulation, size_t count, const double *positions,
                                double *flows, bool *inside, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  TRY(require_sized(simulation, "its call of strake_sample_many", error));
  if (count == 0) return STRAKE_OK;
  REQUIRE_ARGUMENT(positions, error);
  REQUIRE_ARGUMENT(flows, error);
  return simulation->engine->sample_many(simulation->flow, count, positions, flows, inside, error);
}

StrakeStatus strake_solution(StrakeSimulation *simulation, size_t *count, double *positions,
                             double *flows, double *weights, int *elements, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  TRY(require_sized(simulation, "its call of strake_solution", error));
  const size_t points =
      simulation->engine->solution(simulation->flow, positions, flows, weights, elements);
  if (count) *count = points;
  return STRAKE_OK;
}

StrakeStatus strake_forces(StrakeSimulation *simulation, const char *wall, double *force,
                           double *coefficients, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(wall, error);
  TRY(require_sized(simulation, "its call of strake_forces", error));
  return settle(simulation,
                simulation->engine->forces(simulation->flow, wall, force, coefficients, error),
                error);
}

StrakeStatus strake_save(StrakeSimulation *simulation, const char *path, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(path, error);
  return simulation->engine->save(simulation->flow, path, error);
}

StrakeStatus strake_load(StrakeSimulation *simulation, const char *path, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(path, error);
  return settle(simulation, simulation->engine->load(simulation->flow, path, error), error);
}

StrakeStatus strake_stable_step(StrakeSimulation *simulation, double *step, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(step, error);
  return settle(simulation, simulation->engine->stable_step(simulation->flow, step, error), error);
}

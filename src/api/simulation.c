/* The public face of a simulation. */
#include "api/api.h"

#include <math.h>
#include <stdlib.h>

struct StrakeSimulation {
  const Engine *engine;
  Ranks *ranks;
  StrakeOptions options;
  Simulation *flow;
};

static StrakeStatus create(const StrakeCase *description, const StrakeOptions *options,
                           StrakeSimulation *simulation, StrakeError *error) {
  Dispatch dispatch;
  const StrakeStatus status = dispatch_case(description, options, &dispatch, error);
  *simulation = (StrakeSimulation){dispatch.engine, dispatch.ranks, dispatch.job.options, NULL};
  TRY(status);
  return dispatch.engine->create(&dispatch.job, &simulation->flow, error);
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
  ranks_destroy(simulation->ranks);
  free(simulation);
}

int strake_simulation_dimension(const StrakeSimulation *simulation) {
  return simulation ? simulation->engine->dimension : 0;
}

double strake_time(const StrakeSimulation *simulation) {
  return simulation ? simulation->engine->time(simulation->flow) : NAN;
}

StrakeStatus strake_advance(StrakeSimulation *simulation, double time, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  return simulation->engine->advance(simulation->flow, time, error);
}

StrakeStatus strake_sample(StrakeSimulation *simulation, const double *position, double *flow,
                           StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(position, error);
  REQUIRE_ARGUMENT(flow, error);
  TRY(require_ready(simulation->engine->dimension, &simulation->options,
                    "its call of strake_sample", error));
  return simulation->engine->sample(simulation->flow, position, flow, error);
}

StrakeStatus strake_forces(StrakeSimulation *simulation, const char *wall, double *force,
                           double *coefficients, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(wall, error);
  TRY(require_ready(simulation->engine->dimension, &simulation->options,
                    "its call of strake_forces", error));
  return simulation->engine->forces(simulation->flow, wall, force, coefficients, error);
}

StrakeStatus strake_save(StrakeSimulation *simulation, const char *path, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(path, error);
  return simulation->engine->save(simulation->flow, path, error);
}

StrakeStatus strake_load(StrakeSimulation *simulation, const char *path, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(path, error);
  return simulation->engine->load(simulation->flow, path, error);
}

StrakeStatus strake_stable_step(StrakeSimulation *simulation, double *step, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(step, error);
  return simulation->engine->stable_step(simulation->flow, step, error);
}

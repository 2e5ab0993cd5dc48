/* Reads values and forces off a flow. */
#include "output/points.h"
#include "output/walls/forces.h"
#include "simulation/simulation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static StrakeStatus prepare_locator(Simulation *simulation, StrakeError *error) {
  if (simulation->locator) return STRAKE_OK;
  MeshLocator *locator = NULL;
  TRY(ranks_agree(simulation->ranks,
                  mesh_locator_create(&simulation->arena, simulation->setup->mesh, &locator, error),
                  error));
  simulation->locator = locator;
  return STRAKE_OK;
}

StrakeStatus simulation_sample(Simulation *simulation, const double *position, double *flow,
                               StrakeError *error) {
  for (int d = 0; d < DIM; d++)
    REQUIRE(isfinite(position[d]), error, STRAKE_BAD_INPUT, "the position to sample is not finite");
  const Mesh *mesh = simulation->setup->mesh;
  TRY(prepare_locator(simulation, error));
  MeshPlace place;
  FlowSample sample;
  TRY(sample_locate(mesh, simulation->locator, position, &place, error));
  sample_solution(&simulation->solution, &place, 1, &sample);
  flow[FLOW_DENSITY] = sample.density;
  memcpy(flow + FLOW_VELOCITY, sample.velocity, sizeof sample.velocity);
  flow[FLOW_PRESSURE] = sample.pressure;
  return STRAKE_OK;
}

StrakeStatus simulation_sample_many(Simulation *simulation, size_t count, const double *positions,
                                    double *flows, bool *inside, StrakeError *error) {
  TRY(prepare_locator(simulation, error));
  TRY(ranks_agree(simulation->ranks,
                  mesh_locator_sharpen(&simulation->arena, simulation->locator, error), error));
  return points_sample(&simulation->solution, simulation->locator, simulation->options.threads,
                       count, positions, flows, inside, error);
}

size_t simulation_solution(const Simulation *simulation, double *positions, double *flows,
                           double *weights, int *elements) {
  return points_of_solution(&simulation->solution, positions, flows, weights, elements);
}

/* Letter case counts only where it tells two boundaries apart. */
static int find_boundary(const Problem *problem, const char *name) {
  int found = -1;
  for (int b = 0; b < problem->boundary_count; b++) {
    if (strcmp(problem->boundaries[b].name, name) == 0) return b;
    if (strcasecmp(problem->boundaries[b].name, name) == 0) found = b;
  }
  return found;
}

/* The caller frees `*all`, which has an entry for each boundary. */
static StrakeStatus measure_forces(Simulation *simulation, Forces **all, StrakeError *error) {
  const Problem *problem = &simulation->setup->problem;
  Forces *forces = calloc((size_t)problem->boundary_count, sizeof *forces);
  const StrakeStatus status = ranks_agree(
      simulation->ranks,
      forces ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory for the forces"), error);
  if (status != STRAKE_OK || !forces) {
    free(forces);
    return STRAKE_FAILURE;
  }
  int count = 0;
  const WallPoint *points = solver_wall_points(simulation->solver, &count);
  forces_on_boundaries(problem, simulation->ranks, points, count, forces);
  *all = forces;
  return STRAKE_OK;
}

static void note_lift(const Simulation *simulation, const Forces *all) {
  static const double LEAST_LIFT = 1e-3;
  const Setup *setup = simulation->setup;
  if (!setup->smooth_body) return;
  double lift = 0;
  for (int b = 0; b < setup->problem.boundary_count; b++)
    if (setup->smooth_body[b]) lift += all[b].cl;
  const Note note = setup_lift_note(setup);
  if (fabs(lift) > LEAST_LIFT && !notes_hold(&setup->notes, note.text))
    simulation_note(simulation, "%s", note.text);
}

StrakeStatus simulation_check_lift(Simulation *simulation, StrakeError *error) {
  if (!simulation->setup->smooth_body) return STRAKE_OK;
  Forces *all = NULL;
  TRY(measure_forces(simulation, &all, error));
  note_lift(simulation, all);
  free(all);
  return STRAKE_OK;
}

StrakeStatus simulation_forces(Simulation *simulation, const char *wall, double *force,
                               double *coefficients, StrakeError *error) {
  const Problem *problem = &simulation->setup->problem;
  const int boundary = find_boundary(problem, wall);
  REQUIRE(boundary >= 0 && boundary_is_wall(problem->boundaries[boundary].type), error,
          STRAKE_BAD_INPUT,
          "the case has no wall \"%s\"; give the NAME of a [boundary NAME] with a wall type", wall);

  Forces *all = NULL;
  TRY(measure_forces(simulation, &all, error));
  note_lift(simulation, all);
  if (force) memcpy(force, all[boundary].force, sizeof all->force);
  if (coefficients) {
    const double each[] = {all[boundary].cd, all[boundary].cl, all[boundary].cs};
    memcpy(coefficients, each, sizeof(double[DIM]));
  }
  free(all);
  return STRAKE_OK;
}

/* Reads values and forces off a flow. */
#include "output/forces.h"
#include "output/sample.h"
#include "simulation/simulation.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

StrakeStatus strake_sample(StrakeSimulation *simulation, const double *position, double *flow,
                           StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(position, error);
  REQUIRE_ARGUMENT(flow, error);
  for (int d = 0; d < DIM; d++)
    REQUIRE(isfinite(position[d]), error, STRAKE_BAD_INPUT, "the position to sample is not finite");
  const Mesh *mesh = simulation->setup->mesh;
  if (!simulation->locator) {
    MeshLocator *locator = NULL;
    TRY(ranks_agree(simulation->ranks,
                    mesh_locator_create(&simulation->arena, mesh, &locator, error), error));
    simulation->locator = locator;
  }
  MeshPlace place;
  FlowSample sample;
  TRY(sample_locate(mesh, simulation->locator, position, &place, error));
  sample_solution(&simulation->solution, &place, 1, &sample);
  flow[FLOW_DENSITY] = sample.density;
  memcpy(flow + FLOW_VELOCITY, sample.velocity, sizeof sample.velocity);
  flow[FLOW_PRESSURE] = sample.pressure;
  return STRAKE_OK;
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

StrakeStatus strake_forces(StrakeSimulation *simulation, const char *wall, double *force,
                           double *coefficients, StrakeError *error) {
  REQUIRE_ARGUMENT(simulation, error);
  REQUIRE_ARGUMENT(wall, error);
  const Problem *problem = &simulation->setup->problem;
  const int boundary = find_boundary(problem, wall);
  REQUIRE(boundary >= 0 && boundary_is_wall(problem->boundaries[boundary].type), error,
          STRAKE_BAD_INPUT,
          "the case has no wall \"%s\"; give the NAME of a [boundary NAME] with a wall type", wall);

  Forces *all = calloc((size_t)problem->boundary_count, sizeof *all);
  REQUIRE(all, error, STRAKE_FAILURE, "out of memory for the forces");
  int count = 0;
  const WallPoint *points = solver_wall_points(simulation->solver, &count);
  forces_on_boundaries(problem, simulation->ranks, points, count, all);
  if (force) memcpy(force, all[boundary].force, sizeof all->force);
  if (coefficients) {
    coefficients[0] = all[boundary].cd;
    coefficients[1] = all[boundary].cl;
  }
  free(all);
  return STRAKE_OK;
}

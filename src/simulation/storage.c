/* Saves and loads a flow for a host program. */
#include "simulation/restart.h"

#include <stdlib.h>

StrakeStatus simulation_save(Simulation *simulation, const char *path, StrakeError *error) {
  const Setup *setup = simulation->setup;
  return checkpoint_save(path, &simulation->solution, &setup->problem,
                         simulation_progress(simulation), solver_effort(simulation->solver),
                         setup->settings.steady, setup->text, error);
}

typedef enum { COUNT_ONLY, TO_COPY, FROM_COPY } Direction;

/* Gives the number of values in this rank's part of the flow. */
static size_t move_flow(Simulation *simulation, double *copy, Direction direction) {
  const Solution *solution = &simulation->solution;
  size_t count = 0;
  for (int e = 0; e < solution->mesh->element_count; e++) {
    if (!mesh_owns(solution->mesh, e)) continue;
    if (direction == TO_COPY) solver_read_element(simulation->solver, e, copy + count);
    if (direction == FROM_COPY) solver_write_element(simulation->solver, e, copy + count);
    count += (size_t)VARIABLES * shape_modes(solution->mesh->elements[e].shape, solution->order);
  }
  for (int e = 0; e < solution->mesh->element_count; e++) {
    count += direction == FROM_COPY
                 ? solver_write_outlets(simulation->solver, e, copy + count)
                 : solver_read_outlets(simulation->solver, e, copy ? copy + count : NULL);
  }
  return count;
}

static StrakeStatus load_or_restore(Simulation *simulation, const char *path, double *copy,
                                    StrakeError *error) {
  const SolverProgress progress = *solver_progress(simulation->solver);
  const Effort effort = *solver_effort(simulation->solver);
  move_flow(simulation, copy, TO_COPY);
  Checkpoint *checkpoint = NULL;
  StrakeError loading = {0}, restoring = {0};
  bool touched = false;
  StrakeStatus status = restart_simulation(simulation, path, &checkpoint, &touched, &loading);
  status = simulation_check_callbacks(simulation, status, &loading);
  checkpoint_close(checkpoint);
  if (status == STRAKE_OK) return status;
  if (touched) {
    move_flow(simulation, copy, FROM_COPY);
    const StrakeStatus restored = solver_resume(simulation->solver, &progress, &effort, &restoring);
    REQUIRE(restored == STRAKE_OK, error, restored,
            "%s; and the earlier flow could not be put back, so load another or destroy the "
            "simulation: %s",
            loading.message, restoring.message);
  }
  return FAIL(error, status, "%s", loading.message);
}

StrakeStatus simulation_load(Simulation *simulation, const char *path, StrakeError *error) {
  double *copy = calloc(move_flow(simulation, NULL, COUNT_ONLY) + 1, sizeof *copy);
  StrakeStatus status = copy ? STRAKE_OK : FAIL(error, STRAKE_FAILURE, "out of memory for a flow");
  status = ranks_agree(simulation->ranks, status, error);
  if (status == STRAKE_OK) status = load_or_restore(simulation, path, copy, error);
  free(copy);
  return status;
}

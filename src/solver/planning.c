#include "solver/parts.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* A batch system limits a job by its control group. */
static double group_limit(const char *path) {
  char text[32] = "";
  FILE *file = fopen(path, "r");
  if (!file) return INFINITY;
  const bool read = fgets(text, sizeof text, file) != NULL;
  fclose(file);
  const long long bytes = read ? strtoll(text, NULL, 10) : 0;
  return bytes > 0 ? (double)bytes : INFINITY;
}

/* What is installed or allowed, not what happens to be free, so that the choice repeats. */
static double machine_memory(void) {
  double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = fmin(bytes, (double)limit.rlim_cur);
  }
  bytes = fmin(bytes, group_limit("/sys/fs/cgroup/memory.max"));
  return fmin(bytes, group_limit("/sys/fs/cgroup/memory/memory.limit_in_bytes"));
}

StrakeStatus make_planning(Arena *arena, const Mesh *mesh, const Problem *problem,
                           const SolverSettings *settings, int machines, Planning *planning,
                           StrakeError *error) {
  ALLOCATE(arena, planning->implicit, mesh->element_count, error);
  TRY(step_estimate_create(arena, mesh, problem, &settings->space, settings->tableau,
                           &planning->estimate, error));
  CostModel model = {.mesh = mesh,
                     .method = settings->space,
                     .tableau = settings->tableau,
                     .viscous = problem->gas.viscosity > 0,
                     .fresh_jacobian = settings->fresh_jacobian || settings->steady,
                     .iterative = settings->linear_method == LINEAR_PETSC,
                     .flow_time = problem->length / planning->estimate.scales.speed};
  model.method.quadrature = space_quadrature_degree(mesh, &settings->space);
  const PlanRequest request = {.implicit = settings->implicit,
                               .step = settings->step,
                               .max_step = settings->max_step,
                               .accuracy = settings->accuracy,
                               .memory_bytes = settings->memory_limit > 0
                                                   ? settings->memory_limit
                                                   : 0.8 * machines * machine_memory()};
  return plan_split(&planning->estimate, &model, &request, planning->implicit, &planning->plan,
                    &planning->cost, error);
}

StrakeStatus solver_plan(const Mesh *mesh, const Problem *problem, const SolverSettings *settings,
                         Plan *plan, StrakeError *error) {
  Arena arena = {0};
  Planning planning = {0};
  const StrakeStatus status = make_planning(&arena, mesh, problem, settings, 1, &planning, error);
  *plan = planning.plan;
  arena_release(&arena);
  return status;
}

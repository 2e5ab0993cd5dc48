/* Shares out a mesh by the work that its plan gives each element. */
#include "base/sets.h"
#include "krylov/chains.h"
#include "line/stacks.h"
#include "mesh/partition.h"
#include "solver/forecast.h"
#include "split/cost_model.h"

/* A chain of the steady preconditioner may be cut, and is before it upsets the balance. */
enum { LEAST_CHAINS_FOR_A_RANK = 16 };

static StrakeStatus tie_stacks(Arena *scratch, const Forecast *forecast, const Mesh *mesh,
                               int ranks, int **ties, StrakeError *error) {
  const bool lines = plan_has_lines(&forecast->plan);
  Course *courses;
  bool *region;
  Stacks stacks;
  ALLOCATE(scratch, courses, mesh->element_count, error);
  ALLOCATE(scratch, region, mesh->element_count, error);
  ALLOCATE(scratch, *ties, mesh->element_count, error);
  TRY(courses_choose(mesh, courses, error));
  for (int e = 0; e < mesh->element_count; e++)
    region[e] = lines ? forecast->implicit[e] : is_chained(courses[e]);
  TRY(stacks_find(scratch, mesh, courses, region, &stacks, error));
  sets_separate(*ties, mesh->element_count);
  if (lines) {
    stacks_tie_whole(mesh, &stacks, *ties);
  } else {
    stacks_tie_pieces(&stacks, 1 + mesh->element_count / ranks / LEAST_CHAINS_FOR_A_RANK, *ties);
  }
  return STRAKE_OK;
}

StrakeStatus forecast_partition(const Forecast *forecast, Posed whole, int ranks, int *owner,
                                StrakeError *error) {
  const bool lines = plan_has_lines(&forecast->plan), viscous = whole.problem->gas.viscosity > 0;
  SpaceMethod method = whole.settings->space;
  method.quadrature = forecast->plan.quadrature;
  double cost[2][SHAPES];
  for (Shape shape = 0; shape < (Shape)SHAPES; shape++) {
    const double modes = shape_modes(shape, method.order);
    cost[false][shape] = element_cost(&method, viscous, shape, false);
    /* A solve applies a dense block. */
    cost[true][shape] = lines ? element_cost(&method, viscous, shape, true) : modes * modes;
  }
  PartitionLoad load = {.implicit = forecast->implicit, .cost = cost};
  Arena scratch = {0};
  StrakeStatus status = STRAKE_OK;
  if (lines || whole.settings->linear_method == LINEAR_KRYLOV)
    status = tie_stacks(&scratch, forecast, whole.mesh, ranks, &load.ties, error);
  if (status == STRAKE_OK) status = mesh_partition(whole.mesh, load, ranks, owner, error);
  arena_release(&scratch);
  return status;
}

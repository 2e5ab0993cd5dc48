/* Puts a solver together for its plan, and takes it apart. */
#include "dg/outlets.h"
#include "dg/state.h"
#include "dg/wall_loads.h"
#include "mesh/geometry.h"
#include "solver/capturing.h"

#include <math.h>
#include <string.h>

/* A Jacobian's cost in iterations, where its age shows in the result: that should not depend on the
 * linear solver, as the cost model does. */
static const double LOOSE_REFRESH_COST = 20;

static StrakeStatus build_newton(Solver *solver, StrakeError *error) {
  const SolverSettings *settings = solver->settings;
  const Space *space = solver->space;
  const SplitCost *cost = &solver->planning.plan.cost;
  const bool exact = settings->fresh_jacobian || settings->steady;
  const bool in_use =
      space->region_elements[IMPLICIT] > 0 && !plan_has_lines(&solver->planning.plan);
  Newton *newton = &solver->newton;
  *newton = (Newton){.spatial = &solver->spatial,
                     .scale = solver->planning.estimate.scales.conserved,
                     .effort = &solver->effort,
                     .settings = {.tolerance = settings->newton_tolerance,
                                  .loose = settings->loose_newton && in_use,
                                  .iterations = settings->newton_iterations,
                                  .fresh = settings->fresh_jacobian,
                                  .refresh_cost = settings->loose_newton
                                                      ? LOOSE_REFRESH_COST
                                                      : (cost->assembly + cost->factoring) /
                                                            fmax(cost->residual + cost->solve, 1)},
                     .precision = exact ? DOUBLE_PRECISION : SINGLE_PRECISION};
  if (!in_use) return STRAKE_OK;
  ALLOCATE(&solver->parts, newton->residual, space->unknown_size, error);
  /* An automatic step is shortened instead. */
  if (settings->step > 0) ALLOCATE(&solver->parts, newton->foothold, space->unknown_size, error);
  if (newton->settings.loose)
    ALLOCATE(&solver->parts, newton->made.state, space->state_size, error);
  return STRAKE_OK;
}

static StrakeStatus build_space(Solver *solver, Stacks **stacks, StrakeError *error) {
  Arena *arena = &solver->parts;
  SpaceInputs inputs = solver->inputs;
  if (plan_has_lines(&solver->planning.plan)) {
    ALLOCATE(arena, *stacks, 1, error);
    TRY(stacks_find(arena, inputs.mesh, solver->planning.estimate.courses, solver->implicit,
                    *stacks, error));
    inputs.above = (*stacks)->above;
  }
  return space_create(arena, &inputs, &solver->space, error);
}

static StrakeStatus build_local_parts(Solver *solver, StrakeError *error) {
  Arena *arena = &solver->parts;
  const Planning *planning = &solver->planning;
  Stacks *stacks = NULL;
  TRY(build_space(solver, &stacks, error));
  capturing_apply(solver);
  const Space *space = solver->space;
  TRY(operator_create(arena, solver->space, &solver->spatial, error));
  TRY(build_newton(solver, error));
  LineSystem *lines = NULL;
  if (stacks) {
    TRY(line_system_create(arena, space, stacks, planning->estimate.scales.conserved, &lines,
                           error));
  }
  TRY(stepper_create(arena, &solver->spatial, &solver->newton, lines, &solver->effort,
                     planning->model.tableau, &solver->stepper, error));
  for (int i = 0; i < 2; i++) {
    solver->anchors[i].held = false;
    ALLOCATE(arena, solver->anchors[i].state, space->owned_size, error);
  }
  ALLOCATE(arena, solver->squares, space->batch_count, error);
  if (solver->settings->steady) TRY(steady_create(solver, error));
  solver->wall_point_count = wall_point_count(space);
  ALLOCATE(arena, solver->wall_points, solver->wall_point_count, error);
  return STRAKE_OK;
}

static void publish_region(Solver *solver) {
  memcpy(solver->implicit, solver->planning.implicit,
         (size_t)solver->inputs.mesh->element_count * sizeof *solver->implicit);
}

static StrakeStatus build_parts(Solver *solver, StrakeError *error) {
  const SolverSettings *settings = solver->settings;
  const Planning *planning = &solver->planning;
  publish_region(solver);
  solver->inputs.method.formulation = planning->model.method.formulation;
  solver->inputs.method.quadrature = planning->plan.quadrature;
  solver->inputs.implicit_elements = planning->plan.chosen.implicit_elements;
  TRY(ranks_agree(solver->inputs.ranks, build_local_parts(solver, error), error));
  TRY(stepper_connect(&solver->parts, &solver->stepper, error));
  TRY(memory_lay_out(solver, error));
  if (plan_has_lines(&planning->plan) || settings->linear_method == LINEAR_KRYLOV) return STRAKE_OK;
  /* With no implicit element this is empty, but it still checks the linear solver's settings. */
  const LinearSettings linear = {.method = settings->linear_method,
                                 .options = settings->linear_options,
                                 .final = settings->loose_newton};
  TRY(implicit_system_create(solver->space, planning->estimate.scales.conserved, linear,
                             &solver->system, error));
  solver->newton.system = solver->system;
  return STRAKE_OK;
}

static void release_parts(Solver *solver) {
  implicit_system_destroy(solver->system);
  operator_destroy(&solver->spatial);
  arena_release(&solver->parts);
  arena_release(&solver->planning.arena);
}

StrakeStatus solver_adopt(Solver *solver, const Planning *planning, StrakeError *error) {
  Solver old = *solver;
  solver->planning = *planning;
  solver->parts = (Arena){0};
  solver->spatial = (Operator){0};
  solver->system = NULL;
  const StrakeStatus status = build_parts(solver, error);
  if (status != STRAKE_OK) {
    release_parts(solver);
    *solver = old;
    publish_region(solver);
    return status;
  }
  for (int e = 0; e < solver->inputs.mesh->element_count; e++) {
    if (old.space->element_place[e].batch < 0) continue;
    double coefficients[MAX_COEFFICIENTS];
    state_read(old.space, stepper_state(&old.stepper), e, coefficients);
    state_write(solver->space, stepper_state(&solver->stepper), e, coefficients);
    double memory[MAX_SIDES * MAX_SIDE_POINTS * sizeof(OutletMemory) / sizeof(Lanes)];
    outlets_read(old.space, stepper_state(&old.stepper), e, memory);
    outlets_write(solver->space, stepper_state(&solver->stepper), e, memory);
  }
  release_parts(&old);
  return STRAKE_OK;
}

static StrakeStatus take_flags(Solver *solver, StrakeError *error) {
  SpaceInputs *inputs = &solver->inputs;
  const Mesh *mesh = inputs->mesh;
  REQUIRE(ranks_count(inputs->ranks) == 1 || (mesh->share && solver->settings->forecast), error,
          STRAKE_FAILURE, "a solver on several ranks needs a share of the mesh and its forecast");
  int *owner;
  ALLOCATE(&solver->arena, solver->implicit, mesh->element_count, error);
  ALLOCATE(&solver->arena, owner, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) owner[e] = mesh_owner(mesh, e);
  inputs->implicit = solver->implicit;
  inputs->owner = owner;
  return STRAKE_OK;
}

static StrakeStatus build(Solver *solver, StrakeError *error) {
  const SolverSettings *settings = solver->settings;
  const SpaceInputs *inputs = &solver->inputs;
  TRY(ranks_agree(inputs->ranks, take_flags(solver, error), error));
  TRY(make_planning(inputs, settings, NULL, 0, false, &solver->planning, error));
  solver->first_choice = solver->planning.plan.chosen;
  TRY(build_parts(solver, error));

  SolverProgress start = {0};
  const Effort none = {0};
  state_project_initial(solver->space, stepper_state(&solver->stepper));
  solver->projected = true;
  solver_totals(solver, start.initial_totals);
  const StrakeStatus status = solver_resume(solver, &start, &none, error);
  if (status != STRAKE_BAD_INPUT || !error) return status;
  const StrakeError cause = *error;
  return FAIL(
      error, status,
      "the initial state cannot be represented at order %d: %s; smooth it or refine the mesh",
      settings->space.order, cause.message);
}

StrakeStatus solver_create(const Mesh *mesh, const Problem *problem, const SolverSettings *settings,
                           const Ranks *ranks, int threads, Solver **result, StrakeError *error) {
  Arena arena = {0};
  Solver *solver;
  *result = NULL;
  ALLOCATE(&arena, solver, 1, error);
  solver->arena = arena;
  solver->settings = settings;
  solver->volume = mesh->share ? mesh->share->whole.volume : mesh_volume(mesh);
  solver->inputs = (SpaceInputs){.mesh = mesh,
                                 .problem = problem,
                                 .method = settings->space,
                                 .ranks = ranks,
                                 .threads = threads > 0 ? threads : 1};
  const StrakeStatus status = build(solver, error);
  if (status == STRAKE_OK) {
    *result = solver;
  } else {
    solver_destroy(solver);
  }
  return status;
}

void solver_destroy(Solver *solver) {
  if (!solver) return;
  steady_destroy(solver->steady);
  release_parts(solver);
  arena_release(&solver->arena);
}

#include "solver/parts.h"

#include "base/control_group.h"
#include "split/refusal.h"
#include "split/shock_forecast.h"
#include "split/start.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static const double MEMORY_SHARE = 0.8;

/* What is installed or allowed, not what happens to be free, so that the choice repeats. */
static double machine_memory(void) {
  double bytes = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
  struct rlimit limit;
  if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
    bytes = fmin(bytes, (double)limit.rlim_cur);
  }
  return fmin(bytes, control_group_limits("").memory_bytes);
}

static bool is_driven_near_walls(const Problem *problem) {
  for (const Boundary *boundary = problem->boundaries;
       boundary < problem->boundaries + problem->boundary_count; boundary++) {
    if (boundary->values.unsteady && boundary->type != FARFIELD) return true;
  }
  return false;
}

static StrakeStatus prepare_method(Arena *arena, const SpaceInputs *inputs,
                                   const SolverSettings *settings, int index, bool has_jump,
                                   ImplicitMethod *method, StrakeError *error) {
  const Mesh *mesh = inputs->mesh;
  const Problem *problem = inputs->problem;
  SpaceMethod space = settings->space;
  if (index == BY_LINES) space.formulation = DG_LINE;
  if (index == BY_NEWTON && space.formulation == DG_LINE) space.formulation = HDG_IP;
  const Tableau *tableau = index == BY_LINES ? tableau_for_lines() : settings->tableau;
  double degree = space_quadrature_degree(mesh, &space);
  ranks_max(inputs->ranks, &degree, 1);
  space.quadrature = (int)degree;
  TRY(step_estimate_create(arena, mesh, problem, &space, tableau, has_jump, &method->estimate,
                           error));
  method->model = (CostModel){
      .mesh = mesh,
      .method = space,
      .tableau = tableau,
      .viscous = problem->gas.viscosity > 0,
      .fresh_jacobian = settings->fresh_jacobian || settings->steady,
      .loose_newton = settings->loose_newton,
      .iterative = linear_is_iterative(settings->linear_method, settings->linear_options,
                                       ranks_count(inputs->ranks)),
      .matrix_free = settings->linear_method == LINEAR_KRYLOV,
      .driven = is_driven_near_walls(problem),
      .flow_time = problem->length / method->estimate.scales.speed,
      .duration = settings->end > 0 && !settings->steady ? settings->end : INFINITY};
  return STRAKE_OK;
}

static StrakeStatus choose_split(const SpaceInputs *inputs, const SolverSettings *settings,
                                 PlanRequest *request, bool met_shock, ImplicitMethod *methods,
                                 Planning *planning, StrakeError *error) {
  const bool may_capture = settings->shocks != SHOCKS_IGNORED;
  const double jump = may_capture ? initial_jump(inputs->mesh, inputs->problem) : 0;
  for (int m = 0; m < IMPLICIT_METHODS; m++) {
    if (m != BY_NEWTON && !methods[m].offered) continue;
    TRY(prepare_method(&planning->arena, inputs, settings, m, jump > 0, &methods[m], error));
  }
  const bool again = request->accurate_step > 0;
  const double impulse =
      fmax(jump, start_impulse(inputs->mesh, inputs->problem, &methods[BY_NEWTON].estimate.scales));
  const bool strikes = may_capture && impulse > 0 && stream_is_supersonic(inputs->problem);
  const ShockStart shocks = jump > 0  ? INITIAL_JUMP
                            : strikes ? SUPERSONIC_IMPULSE
                                      : NO_SHOCKS_AT_START;
  if (shocks && !again && !settings->steady) {
    TRY(step_of_shocks(&methods[BY_NEWTON].estimate, &request->accurate_step, error));
    request->accurate_step /= 1 + jump; /* its waves outrun any initial signal */
  }
  for (int m = 0; m < IMPLICIT_METHODS; m++) {
    methods[m].model.shocks = (shocks || met_shock) && !settings->steady;
    methods[m].model.eases_start = impulse > 0 && settings->step == 0 && !again;
    if (again) methods[m].model.duration = INFINITY;
  }
  Plan by_hdg = {0};
  if (!methods[BY_NEWTON].offered && !again && !request->implicit && request->step == 0 &&
      !settings->tableau->rosenbrock) {
    ImplicitMethod only_hdg[IMPLICIT_METHODS] = {methods[BY_NEWTON]};
    only_hdg->offered = true;
    TRY(plan_split(only_hdg, request, planning->implicit, &by_hdg, error));
    methods[BY_NEWTON].estimate = only_hdg->estimate;
  }
  TRY(plan_split(methods, request, planning->implicit, &planning->plan, error));
  /* In 2D the limit only guides the choice. */
  if (DIM == 3 && !planning->plan.chosen.fits && planning->plan.chosen.implicit_elements > 0) {
    const ImplicitMethod *method = &methods[plan_has_lines(&planning->plan) ? BY_LINES : BY_NEWTON];
    return refuse_for_memory(method, planning->implicit, settings->steady, request->memory_bytes,
                             error);
  }
  planning->plan.hdg_speedup = by_hdg.chosen.speedup;
  planning->plan.impulse = impulse;
  planning->plan.shocks = shocks;
  if (settings->space.formulation == DG_LINE) planning->plan.chosen.formulation = DG_LINE;
  return STRAKE_OK;
}

static StrakeStatus follow_forecast(const SpaceInputs *inputs, const SolverSettings *settings,
                                    ImplicitMethod *methods, Planning *planning,
                                    StrakeError *error) {
  planning->plan = settings->forecast->plan;
  memcpy(planning->implicit, settings->forecast->implicit,
         inputs->mesh->element_count * sizeof(bool));
  const int index = plan_has_lines(&planning->plan) ? BY_LINES : BY_NEWTON;
  double limit;
  TRY(prepare_method(&planning->arena, inputs, settings, index,
                     planning->plan.shocks == INITIAL_JUMP, &methods[index], error));
  methods[index].model.eases_start = planning->plan.impulse > 0 && settings->step == 0;
  methods[index].model.shocks = planning->plan.shocks && !settings->steady;
  return step_estimate_measure(&methods[index].estimate, planning->implicit, &limit, error);
}

StrakeStatus make_planning(const SpaceInputs *inputs, const SolverSettings *settings,
                           const SplitOption *first, double accurate_step, bool met_shock,
                           Planning *planning, StrakeError *error) {
  const Ranks *ranks = inputs->ranks;
  const bool only_lines = (first ? first->formulation : settings->space.formulation) == DG_LINE;
  ImplicitMethod methods[IMPLICIT_METHODS] = {
      [BY_NEWTON].offered = !only_lines,
      [BY_LINES].offered = only_lines || (settings->may_use_lines && !first)};
  double memory = MEMORY_SHARE * ranks_machines(ranks) * machine_memory();
  ranks_broadcast(ranks, 0, &memory, sizeof memory); /* machines may differ */
  PlanRequest request = {.implicit = first ? NULL : settings->implicit,
                         .step = settings->step,
                         .max_step = settings->max_step,
                         .accuracy = settings->accuracy,
                         .accurate_step = first ? fmin(accurate_step, first->step) : 0,
                         .memory_bytes =
                             settings->memory_limit > 0 ? settings->memory_limit : memory};
  *planning = (Planning){0};
  ALLOCATE_AGREED(ranks, &planning->arena, planning->implicit, inputs->mesh->element_count, error);
  TRY(settings->forecast && !first
          ? follow_forecast(inputs, settings, methods, planning, error)
          : choose_split(inputs, settings, &request, met_shock, methods, planning, error));
  const bool lines = plan_has_lines(&planning->plan);
  planning->estimate = methods[lines ? BY_LINES : BY_NEWTON].estimate;
  planning->model = methods[lines ? BY_LINES : BY_NEWTON].model;
  const Tableau *tableau = lines ? tableau_for_lines() : settings->tableau;
  snprintf(planning->plan.scheme, sizeof planning->plan.scheme, "%s", tableau->name);
  return STRAKE_OK;
}

StrakeStatus solver_plan(const Mesh *mesh, const Problem *problem, const SolverSettings *settings,
                         Plan *plan, StrakeError *error) {
  const SpaceInputs inputs = {.mesh = mesh, .problem = problem, .ranks = mesh_ranks(mesh)};
  Planning planning;
  const StrakeStatus status = make_planning(&inputs, settings, NULL, 0, false, &planning, error);
  *plan = planning.plan;
  arena_release(&planning.arena);
  return status;
}

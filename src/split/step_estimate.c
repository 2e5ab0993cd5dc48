#include "split/step_estimate.h"

#include "dg/shocks/added_viscosity.h"
#include "mesh/neighbour.h"
#include "split/patch.h"

#include <math.h>
#include <string.h>

/* How far a good result in the patch may raise the formula outside it. */
static const double MOST_CARRIED_OVER = 1.05;

static double step_across_lines(const StepEstimate *estimate, int element,
                                const ElementFlow *flow) {
  return estimate->line_relief[element] *
         element_line_step(&estimate->stiffness[element], estimate->courses[element].side, flow);
}

bool step_estimate_admits(const StepEstimate *estimate, int element) {
  return !estimate->courses || estimate->courses[element].side != NO_SIDE;
}

/* A stack that ends on a cell of another one, or on itself, meets it explicitly. */
static bool lines_relieve(const StepEstimate *estimate, const bool *implicit, int element) {
  const int first = estimate->courses[element].side;
  const int sides[] = {first, shape_opposite_side(first)};
  for (int i = 0; i < 2; i++) {
    const int beyond = neighbour_across(estimate->mesh, element, sides[i]);
    if (beyond >= 0 && implicit[beyond] &&
        stack_next(estimate->mesh, estimate->courses, implicit, element, sides[i]) < 0) {
      return false;
    }
  }
  return true;
}

double step_estimate_of_lines(const StepEstimate *estimate, const bool *implicit) {
  double limit = INFINITY;
  for (int e = 0; estimate->courses && e < estimate->mesh->element_count; e++) {
    if (!implicit[e] || !mesh_owns(estimate->mesh, e)) continue;
    limit = fmin(limit, lines_relieve(estimate, implicit, e) ? estimate->line_step[e]
                                                             : estimate->initial_step[e]);
  }
  if (estimate->courses) ranks_min(mesh_ranks(estimate->mesh), &limit, 1);
  return limit;
}

/* Eigenvalues miss waves that grow on their way through a patch and then leave it. So an element
 * may outrun its own convective limit only as far as coarser neighbours make up for it. */
static double travelling_limit(const StepEstimate *estimate, const bool *implicit, int element) {
  double sum = estimate->wave_rate[element];
  int count = 1;
  for (int side = 0; side < element_sides(estimate->mesh, element); side++) {
    const int neighbour = neighbour_across(estimate->mesh, element, side);
    if (neighbour < 0) continue;
    sum +=
        implicit[neighbour] ? 0.5 * estimate->wave_rate[element] : estimate->wave_rate[neighbour];
    count++;
  }
  return MOST_CARRIED_OVER * count / sum;
}

/* No element of the patch can be stiffer than the patch. If that is stiffer than the formula says
 * of any, the culprit is unknown and all are marked down. */
static double correct(StepEstimate *estimate, const bool *implicit, const Patch *patch) {
  const Mesh *mesh = estimate->mesh;
  double least = INFINITY, limit = INFINITY;
  for (int e = 0; e < mesh->element_count; e++) {
    if (patch->member[e]) least = fmin(least, estimate->initial_step[e]);
  }
  ranks_min(mesh_ranks(mesh), &least, 1);
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    double correction = patch->step > 0 ? fmin(MOST_CARRIED_OVER, patch->step / least) : 1;
    if (patch->member[e]) {
      const double step = fmin(patch->step, travelling_limit(estimate, implicit, e));
      correction = fmax(correction, step / estimate->initial_step[e]);
    }
    estimate->correction[e] = correction;
    if (!implicit[e]) limit = fmin(limit, correction * estimate->initial_step[e]);
  }
  ranks_min(mesh_ranks(mesh), &limit, 1);
  return limit;
}

static StrakeStatus measure(Arena *scratch, StepEstimate *estimate, const bool *implicit,
                            double *limit, StrakeError *error) {
  if (estimate->has_jump) {
    *limit = INFINITY;
    for (int e = 0; e < estimate->mesh->element_count; e++) {
      if (!implicit[e]) *limit = fmin(*limit, estimate->initial_step[e]);
    }
    ranks_min(mesh_ranks(estimate->mesh), limit, 1);
    return STRAKE_OK;
  }
  Patch patch;
  TRY(patch_measure(scratch, estimate, implicit, estimate->initial_step, false, &patch, error));
  *limit = patch.count > 0 ? correct(estimate, implicit, &patch) : INFINITY;
  return STRAKE_OK;
}

/* The formula takes an element's thinnest corner in each direction, which on the skewed cells of a
 * surface loses a third of the step. Each gets back what the stiffest are measured to allow, but no
 * more than its own thickest corners would. */
static StrakeStatus relieve_lines(Arena *scratch, StepEstimate *estimate, const ElementFlow *flows,
                                  StrakeError *error) {
  const int count = estimate->mesh->element_count;
  bool *barred;
  double least = INFINITY;
  ALLOCATE_AGREED(mesh_ranks(estimate->mesh), scratch, barred, count, error);
  for (int e = 0; e < count; e++) {
    barred[e] = !step_estimate_admits(estimate, e);
    if (!barred[e] && mesh_owns(estimate->mesh, e)) least = fmin(least, estimate->line_step[e]);
  }
  ranks_min(mesh_ranks(estimate->mesh), &least, 1);
  Patch patch;
  TRY(patch_measure(scratch, estimate, barred, estimate->line_step, true, &patch, error));
  for (int e = 0; e < count; e++) {
    if (barred[e]) continue;
    const ElementStiffness best = element_stiffness_at_best(&estimate->stiffness[e]);
    const double most = element_line_step(&best, estimate->courses[e].side, &flows[e]);
    estimate->line_relief[e] =
        fmax(1, fmin(LINE_SHARE * patch.step / least, most / estimate->line_step[e]));
    estimate->line_step[e] *= estimate->line_relief[e];
  }
  return STRAKE_OK;
}

StrakeStatus step_estimate_measure(StepEstimate *estimate, const bool *implicit, double *limit,
                                   StrakeError *error) {
  const size_t bytes = (size_t)estimate->mesh->element_count * sizeof *implicit;
  StrakeStatus status = STRAKE_OK;
  double changed = memcmp(implicit, estimate->measured_split, bytes) != 0;
  ranks_max(mesh_ranks(estimate->mesh), &changed, 1);
  if (estimate->measured_limit == 0 || changed > 0) {
    Arena scratch = {0};
    status = measure(&scratch, estimate, implicit, &estimate->measured_limit, error);
    arena_release(&scratch);
    memcpy(estimate->measured_split, implicit, bytes);
  }
  *limit = fmin(estimate->measured_limit, step_estimate_of_lines(estimate, implicit));
  return status;
}

static double element_step(const StepEstimate *estimate, const Space *space, const Batch *batch,
                           int lane, const ElementFlow *flow) {
  const bool *implicit = space->in.implicit;
  const int element = batch->element[lane];
  const ElementStiffness *stiffness = &estimate->stiffness[element];
  const bool in_line =
      estimate->courses && implicit[element] && lines_relieve(estimate, implicit, element);
  const double step = in_line ? step_across_lines(estimate, element, flow)
                              : (implicit[element] ? 1 : estimate->correction[element]) *
                                    element_stable_step(stiffness, flow);
  if (!space->capturing) return step;
  const int along = in_line ? shape_side_axis(batch->shape, estimate->courses[element].side) : -1;
  double decay = 0;
  for (int d = 0; d < DIM; d++) decay += d == along ? 0 : batch->added->rate[d][lane];
  return step / (1 + step * decay * stiffness->of_sources);
}

static double least_step(const StepEstimate *estimate, const Space *space, const Lanes *state,
                         bool only_shocks) {
  const int end = space->region_end[estimate->courses ? IMPLICIT : EXPLICIT];
  double limit = INFINITY;
#pragma omp parallel for num_threads(space->in.threads) reduction(min : limit)
  for (int b = space->region_start[EXPLICIT]; b < end; b++) {
    const Batch *batch = &space->batches[b];
    if (only_shocks && !added_viscosity_acts(batch->added)) continue;
    ElementFlow flows[LANES];
    batch_element_flows(space, batch, state, flows);
    for (int lane = 0; lane < batch->count; lane++) {
      if (only_shocks && batch->added->kinematic[lane] == 0) continue;
      limit = fmin(limit, element_step(estimate, space, batch, lane, &flows[lane]));
    }
  }
  ranks_min(space->in.ranks, &limit, 1);
  return limit;
}

double step_estimate_now(const StepEstimate *estimate, const Space *space, const Lanes *state) {
  return least_step(estimate, space, state, false);
}

double step_estimate_at_shocks(const StepEstimate *estimate, const Space *space,
                               const Lanes *state) {
  return space->capturing ? least_step(estimate, space, state, true) : INFINITY;
}

/* A wave on its way through meets an element's thick corners as well as its thin ones. On hexahedra
 * they differ too much to be ignored. */
static double wave_rate_of(const ElementStiffness *stiffness, const ElementFlow *flow) {
  const double at_worst = element_crossing_time(stiffness, flow);
  if (DIM == 2) return stiffness->convective / at_worst;
  const ElementStiffness best = element_stiffness_at_best(stiffness);
  return stiffness->convective / (0.5 * (at_worst + element_crossing_time(&best, flow)));
}

static StrakeStatus measure_geometry(Arena *arena, StepEstimate *estimate, StrakeError *error) {
  const Mesh *mesh = estimate->mesh;
  ALLOCATE(arena, estimate->stiffness, mesh->element_count, error);
  ALLOCATE(arena, estimate->initial_step, mesh->element_count, error);
  ALLOCATE(arena, estimate->wave_rate, mesh->element_count, error);
  ALLOCATE(arena, estimate->measured_split, mesh->element_count, error);
  ALLOCATE(arena, estimate->correction, mesh->element_count, error);
  TRY(element_stiffnesses(mesh, estimate->problem, &estimate->method, estimate->tableau,
                          estimate->stiffness, error));
  if (estimate->method.formulation != DG_LINE) return STRAKE_OK;
  ALLOCATE(arena, estimate->courses, mesh->element_count, error);
  ALLOCATE(arena, estimate->line_step, mesh->element_count, error);
  ALLOCATE(arena, estimate->line_relief, mesh->element_count, error);
  return courses_choose(mesh, estimate->courses, error);
}

static void assume_stiffest(const Mesh *mesh, ElementFlow *flows) {
  double most[2] = {0};
  for (int e = 0; e < mesh->element_count; e++) {
    most[0] = fmax(most[0], flows[e].signal);
    most[1] = fmax(most[1], flows[e].diffusivity);
  }
  ranks_max(mesh_ranks(mesh), most, 2);
  for (int e = 0; e < mesh->element_count; e++) {
    flows[e].signal = most[0];
    flows[e].diffusivity = most[1];
  }
}

static StrakeStatus find_steps(Arena *scratch, StepEstimate *estimate, StrakeError *error) {
  const Mesh *mesh = estimate->mesh;
  ElementFlow *flows;
  double *room;
  ALLOCATE_AGREED(mesh_ranks(mesh), scratch, flows, mesh->element_count, error);
  ALLOCATE_AGREED(mesh_ranks(mesh), scratch, room, 2 * (size_t)mesh->element_count, error);
  estimate->scales = initial_element_flows(mesh, estimate->problem, flows, room);
  if (estimate->has_jump) assume_stiffest(mesh, flows);
  for (int e = 0; e < mesh->element_count; e++) {
    estimate->initial_step[e] = element_stable_step(&estimate->stiffness[e], &flows[e]);
    estimate->wave_rate[e] = wave_rate_of(&estimate->stiffness[e], &flows[e]);
    estimate->correction[e] = 1;
    if (estimate->courses && step_estimate_admits(estimate, e)) {
      estimate->line_relief[e] = 1;
      estimate->line_step[e] = step_across_lines(estimate, e, &flows[e]);
    }
  }
  /* A ghost's step can depend on neighbours that are not held. */
  mesh_update_ghosts(mesh, estimate->initial_step, sizeof(double));
  return DIM == 3 && estimate->courses && !estimate->has_jump
             ? relieve_lines(scratch, estimate, flows, error)
             : STRAKE_OK;
}

StrakeStatus step_estimate_create(Arena *arena, const Mesh *mesh, const Problem *problem,
                                  const SpaceMethod *method, const Tableau *tableau, bool has_jump,
                                  StepEstimate *estimate, StrakeError *error) {
  *estimate = (StepEstimate){.mesh = mesh,
                             .problem = problem,
                             .method = *method,
                             .tableau = tableau,
                             .has_jump = has_jump};
  TRY(ranks_agree(mesh_ranks(mesh), measure_geometry(arena, estimate, error), error));
  Arena scratch = {0};
  const StrakeStatus status = find_steps(&scratch, estimate, error);
  arena_release(&scratch);
  return status;
}

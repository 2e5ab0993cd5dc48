#include "krylov/krylov_system.h"

#include "base/clock.h"
#include "krylov/chains.h"
#include "krylov/coarse_level.h"

#include <math.h>
#include <string.h>

enum { MOST_ITERATIONS = 3 * GMRES_RESTART };

/* A solve that falls short of its tolerance still serves if it leaves no more than this. */
static const double USABLE_REDUCTION = 0.5;

/* Chains are factorised again when the state has moved this far, in units of the flow's scales, or
 * for a shift this many times larger or smaller. Below the least shift, their blocks hardly feel
 * it. */
static const double LARGEST_DRIFT = 0.03;
static const double SHIFT_RANGE = 30;
static const double LEAST_SHIFT = 0.01;

struct KrylovSystem {
  Linearised matrix;
  Projection projection;
  Effort *effort;
  Chains *chains;
  CoarseLevel coarse;
  Gmres gmres;
  double factored_shift; /* zero: the chains must be factorised again */
  Lanes *factored_state, *residual;
};

static void project(const KrylovSystem *system, Lanes *vector) {
  system->projection.apply(system->projection.context, vector);
}

static void add(const KrylovSystem *system, double factor, const Lanes *term, Lanes *sum) {
#pragma omp parallel for num_threads(system->gmres.threads)
  for (size_t i = 0; i < system->gmres.size; i++) sum[i] += factor * term[i];
}

/* The coarse level first, and then the chains on what it leaves. */
static void apply(void *context, const Lanes *vector, Lanes *direction, Lanes *product) {
  KrylovSystem *system = context;
  Linearised *matrix = &system->matrix;
  linearised_convert(matrix, FROM_MEASURE, vector, system->residual);
  coarse_level_correct(&system->coarse, system->residual, direction);
  linearised_apply(matrix, direction, product);
  add(system, -1, product, system->residual);
  linearised_convert(matrix, (Powers){.of_scale = -1}, system->residual, system->residual);
  chains_solve(system->chains, system->residual);
  linearised_convert(matrix, (Powers){.of_scale = 1}, system->residual, system->residual);
  add(system, 1, system->residual, direction);
  project(system, direction);
  linearised_apply(matrix, direction, product);
  project(system, product);
  linearised_convert(matrix, TO_MEASURE, product, product);
}

StrakeStatus krylov_system_create(Arena *arena, Operator *spatial, const double scale[VARIABLES],
                                  const double *step, Projection projection, Effort *effort,
                                  KrylovSystem **result, StrakeError *error) {
  const Space *space = spatial->space;
  KrylovSystem *system;
  Equations equations = {.scale = scale, .step = step};
  ALLOCATE(arena, system, 1, error);
  *result = system;
  system->projection = projection;
  system->effort = effort;
  system->gmres = (Gmres){.apply = apply,
                          .context = system,
                          .size = space->implicit_size,
                          .ranks = space->in.ranks,
                          .threads = space->in.threads};
  ALLOCATE(arena, equations.shift, space->in.mesh->element_count, error);
  ALLOCATE(arena, system->factored_state, space->implicit_size, error);
  ALLOCATE(arena, system->residual, space->implicit_size, error);
  TRY(linearised_create(arena, spatial, equations, &system->matrix, error));
  TRY(gmres_reserve(arena, &system->gmres, error));
  TRY(coarse_level_create(arena, space, equations, &system->coarse, error));
  return chains_create(arena, space, scale, &system->chains, error);
}

void krylov_system_destroy(KrylovSystem *system) {
  if (system) coarse_level_release(&system->coarse);
}

/* Since the chains were factorised. */
static bool has_drifted(const KrylovSystem *system, const Lanes *state) {
  memcpy(system->residual, state, system->gmres.size * sizeof *state);
  add(system, -1, system->factored_state, system->residual);
  return !(linearised_largest(&system->matrix, system->residual) < LARGEST_DRIFT);
}

static StrakeStatus factor(KrylovSystem *system, const Lanes *state, double shift,
                           StrakeError *error) {
  TRY(coarse_level_prepare(&system->coarse, state, error));
  shift = fmax(shift, LEAST_SHIFT);
  if (!has_drifted(system, state) && fabs(log(system->factored_shift / shift)) < log(SHIFT_RANGE))
    return STRAKE_OK;
  memcpy(system->factored_state, state, system->gmres.size * sizeof *state);
  system->factored_shift = 0;
  system->effort->factorizations++;
  TRY(ranks_agree(system->gmres.ranks,
                  chains_factor(system->chains, state, system->matrix.equations.shift, error),
                  error));
  system->factored_shift = shift;
  return STRAKE_OK;
}

StrakeStatus krylov_system_prepare(KrylovSystem *system, const Lanes *state, double shift,
                                   const double *local, StrakeError *error) {
  const Space *space = system->matrix.spatial->space;
  const double start = clock_seconds();
  memcpy(system->matrix.state, state, space->implicit_size * sizeof *state);
  for (int e = 0; e < space->in.mesh->element_count; e++)
    system->matrix.equations.shift[e] = shift * local[e];
  const StrakeStatus status = factor(system, state, shift, error);
  system->effort->factoring_seconds += clock_seconds() - start;
  return status;
}

StrakeStatus krylov_system_solve(KrylovSystem *system, const Lanes *state, double tolerance,
                                 Lanes *residual, StrakeError *error) {
  const double start = clock_seconds();
  if (state && !has_drifted(system, state))
    memcpy(system->matrix.state, state, system->gmres.size * sizeof *state);
  system->matrix.physical = true;
  project(system, residual);
  linearised_convert(&system->matrix, TO_MEASURE, residual, residual);
  const GmresResult result = gmres_solve(&system->gmres, tolerance, MOST_ITERATIONS, residual);
  system->effort->linear_solves++;
  system->effort->linear_iterations += result.iterations;
  system->effort->solve_seconds += clock_seconds() - start;
  if (system->matrix.physical && result.reduction <= USABLE_REDUCTION) return STRAKE_OK;
  system->factored_shift = 0;
  return FAIL(error, STRAKE_FLOW_FAILED, "GMRES left %.2g of its residual after %d iterations",
              result.reduction, result.iterations);
}

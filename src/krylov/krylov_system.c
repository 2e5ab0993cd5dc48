#include "krylov/krylov_system.h"

#include "base/clock.h"
#include "krylov/chains.h"
#include "krylov/gmres.h"

#include <math.h>
#include <string.h>

/* The largest entry of a difference's move, in units of the flow's scales. The differences are
 * central, since thin cells magnify the round-off of a shorter move. */
static const double MOVE = 1e-6;

enum { MOST_ITERATIONS = 4 * GMRES_RESTART };

/* A solve that falls short of its tolerance still serves if it leaves no more than this. */
static const double USABLE_REDUCTION = 0.5;

/* The preconditioner is made again for a shift this many times larger or smaller. */
static const double SHIFT_RANGE = 30;

/* Vectors of GMRES are in units of the flow's scales, and zero in unused lanes. It is
 * preconditioned from the left, so that its residual is near the error, in thin cells too. */
struct KrylovSystem {
  Operator *spatial;
  const double *scale;
  Projection projection;
  Effort *effort;
  Chains *chains;
  Gmres gmres;
  double *shift;         /* of each element of the mesh */
  double factored_shift; /* zero: the preconditioner must be made again */
  Lanes *state, *moved, *direction, *rate;
  bool physical; /* every state that a solve has tried */
};

/* to = from, multiplied by the flow's scales or divided by them. */
static void convert(const KrylovSystem *system, const Lanes *from, bool to_units, Lanes *to) {
  const Space *space = system->spatial->space;
#pragma omp parallel for num_threads(space->in.threads)
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    const int modes = batch_reference(space, batch)->modes;
    for (int v = 0; v < VARIABLES; v++) {
      Lanes factor = lanes_of(0);
      for (int lane = 0; lane < batch->count; lane++)
        factor[lane] = to_units ? system->scale[v] : 1 / system->scale[v];
      const size_t first = batch->offset + v * modes;
      for (size_t i = first; i < first + modes; i++) to[i] = factor * from[i];
    }
  }
}

static void project(const KrylovSystem *system, Lanes *vector) {
  system->projection.apply(system->projection.context, vector);
}

static void precondition(const KrylovSystem *system, Lanes *vector) {
  project(system, vector);
  convert(system, vector, false, vector);
  chains_solve(system->chains, vector);
}

static double largest_entry(const KrylovSystem *system, const Lanes *vector) {
  Lanes most = lanes_of(0);
  for (size_t i = 0; i < system->gmres.size; i++) most = lanes_max(most, lanes_abs(vector[i]));
  double largest = 0;
  for (int lane = 0; lane < LANES; lane++) largest = fmax(largest, most[lane]);
  ranks_max(system->gmres.ranks, &largest, 1);
  return largest;
}

static void evaluate_moved(KrylovSystem *system, double distance, Lanes *rate) {
#pragma omp parallel for num_threads(system->gmres.threads)
  for (size_t i = 0; i < system->gmres.size; i++)
    system->moved[i] = system->state[i] + distance * system->direction[i];
  const Update update = {.base = system->moved, .drop_base = true, .rate_weight = 1, .out = rate};
  system->physical &= operator_evaluate(system->spatial, IMPLICIT, 0, system->moved, &update);
}

static void apply(void *context, const Lanes *vector, Lanes *product) {
  KrylovSystem *system = context;
  const Space *space = system->spatial->space;
  const double distance = MOVE / largest_entry(system, vector);
  convert(system, vector, true, system->direction);
  project(system, system->direction);
  evaluate_moved(system, distance, system->rate);
  evaluate_moved(system, -distance, product);
#pragma omp parallel for num_threads(space->in.threads)
  for (int b = space->region_start[IMPLICIT]; b < space->region_end[IMPLICIT]; b++) {
    const Batch *batch = &space->batches[b];
    Lanes shift;
    EACH(lane, 0, LANES) shift[lane] = system->shift[batch->element[lane]];
    for (size_t i = batch->offset; i < batch->offset + batch_size(space, batch); i++) {
      product[i] = shift * system->direction[i] + (product[i] - system->rate[i]) * (0.5 / distance);
    }
  }
  precondition(system, product);
}

StrakeStatus krylov_system_create(Arena *arena, Operator *spatial, const double scale[VARIABLES],
                                  Projection projection, Effort *effort, KrylovSystem **result,
                                  StrakeError *error) {
  const Space *space = spatial->space;
  KrylovSystem *system;
  ALLOCATE(arena, system, 1, error);
  *system = (KrylovSystem){.spatial = spatial,
                           .scale = scale,
                           .projection = projection,
                           .effort = effort,
                           .gmres = {.apply = apply,
                                     .context = system,
                                     .size = space->implicit_size,
                                     .ranks = space->in.ranks,
                                     .threads = space->in.threads}};
  ALLOCATE(arena, system->shift, space->in.mesh->element_count, error);
  ALLOCATE(arena, system->state, space->implicit_size, error);
  ALLOCATE(arena, system->direction, space->implicit_size, error);
  ALLOCATE(arena, system->rate, space->implicit_size, error);
  ALLOCATE(arena, system->moved, space->state_size, error);
  TRY(gmres_reserve(arena, &system->gmres, error));
  *result = system;
  return chains_create(arena, space, scale, &system->chains, error);
}

StrakeStatus krylov_system_prepare(KrylovSystem *system, const Lanes *state, double shift,
                                   const double *local, StrakeError *error) {
  const Space *space = system->spatial->space;
  memcpy(system->state, state, space->implicit_size * sizeof *state);
  for (int e = 0; e < space->in.mesh->element_count; e++) system->shift[e] = shift * local[e];
  if (fabs(log(system->factored_shift / shift)) < log(SHIFT_RANGE)) return STRAKE_OK;
  const double start = clock_seconds();
  const StrakeStatus status = ranks_agree(
      space->in.ranks, chains_factor(system->chains, state, system->shift, error), error);
  system->factored_shift = status == STRAKE_OK ? shift : 0;
  system->effort->factorizations++;
  system->effort->factoring_seconds += clock_seconds() - start;
  return status;
}

StrakeStatus krylov_system_solve(KrylovSystem *system, const Lanes *state, double tolerance,
                                 Lanes *residual, StrakeError *error) {
  const double start = clock_seconds();
  if (state) memcpy(system->state, state, system->gmres.size * sizeof *state);
  system->physical = true;
  precondition(system, residual);
  const GmresResult result = gmres_solve(&system->gmres, tolerance, MOST_ITERATIONS, residual);
  convert(system, residual, true, residual);
  project(system, residual);
  system->effort->linear_solves++;
  system->effort->linear_iterations += result.iterations;
  system->effort->solve_seconds += clock_seconds() - start;
  if (system->physical && result.reduction <= USABLE_REDUCTION) return STRAKE_OK;
  system->factored_shift = 0;
  return FAIL(error, STRAKE_FLOW_FAILED, "GMRES left %.2g of its residual after %d iterations",
              result.reduction, result.iterations);
}

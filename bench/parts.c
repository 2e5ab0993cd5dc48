/* Cuts a 3D case as a run would, and prints as CSV what each part holds, receives and costs.
 * The parts are built and timed one after another, with no messages, so this needs no MPI.
 * Usage: bench_parts PARTS CASE [SECTION.KEY=VALUE...] */
#include "case/case.h"
#include "dg/state.h"
#include "mesh/neighbour.h"
#include "operator/operator.h"
#include "solver/forecast.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

enum { MOST_PARTS = 4096, REPEATS = 5 };

static double processor_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* What a ghost sends for an evaluation of a region: of one face its values and slopes, of several
 * all coefficients. */
static int ghost_bytes(const Space *space, int ghost, Region region) {
  const Shape shape = space->in.mesh->elements[ghost].shape;
  int faces = 0, values = 0;
  bool needed = false;
  for (int side = 0; side < shape_sides(shape); side++) {
    const int other = neighbour_across(space->in.mesh, ghost, side);
    if (other < 0 || !space_owns(space, other)) continue;
    needed = needed || space_region_of(space, other) == region;
    values = 2 * face_modes(shape_side_shape(shape, side), space->in.method.order);
    faces++;
  }
  if (faces > 1) values = shape_modes(shape, space->in.method.order);
  return needed ? VARIABLES * values * (int)sizeof(double) : 0;
}

static double time_evaluation(Operator *spatial, Region region, Lanes *state, Lanes *out) {
  const Update update = {.base = state, .rate_weight = 1e-9, .out = out};
  double least = INFINITY;
  for (int i = 0; i < REPEATS; i++) {
    const double start = processor_seconds();
    operator_evaluate(spatial, region, 0, state, &update);
    least = fmin(least, processor_seconds() - start);
  }
  return least;
}

static void print_load(const Space *space, const int *part, Region region, double seconds) {
  bool sends[MOST_PARTS] = {0};
  int elements = 0, neighbours = 0, bytes = 0;
  for (const Batch *batch = space->batches; batch < space->batches + space->batch_count; batch++) {
    if (!batch->ghost && batch->region == region) elements += batch->count;
    for (int lane = 0; batch->ghost && lane < batch->count; lane++) {
      const int ghost = batch->element[lane], sent = ghost_bytes(space, ghost, region);
      bytes += sent;
      neighbours += sent > 0 && !sends[part[ghost]];
      sends[part[ghost]] |= sent > 0;
    }
  }
  printf("%d,%d,%d,%d,%.4g\n", region == IMPLICIT, elements, neighbours, bytes, seconds);
}

/* With no ranks, a space owns the elements whose owner is zero. */
static StrakeStatus print_part(Arena *arena, SpaceInputs inputs, const int *part, int chosen,
                               StrakeError *error) {
  int *owner;
  ALLOCATE(arena, owner, inputs.mesh->element_count, error);
  for (int e = 0; e < inputs.mesh->element_count; e++) owner[e] = part[e] != chosen;
  inputs.owner = owner;
  Space *space;
  Operator spatial = {0};
  Lanes *state, *out;
  TRY(space_create(arena, &inputs, &space, error));
  TRY(operator_create(arena, space, &spatial, error));
  ALLOCATE(arena, state, space->state_size, error);
  ALLOCATE(arena, out, space->state_size, error);
  state_project_initial(space, state);
  operator_guess_traces(&spatial, state);
  for (Region region = 0; region < (Region)REGIONS; region++)
    print_load(space, part, region, time_evaluation(&spatial, region, state, out));
  operator_destroy(&spatial);
  return STRAKE_OK;
}

/* With those of the child process that runs METIS. */
static double seconds_so_far(void) {
  struct rusage children;
  getrusage(RUSAGE_CHILDREN, &children);
  return processor_seconds() + (double)children.ru_utime.tv_sec +
         1e-6 * (double)children.ru_utime.tv_usec;
}

static StrakeStatus print_parts(Setup *setup, int parts, StrakeError *error) {
  const Posed whole = {setup->mesh, &setup->problem, &setup->settings};
  Forecast forecast;
  int *part;
  struct rusage usage;
  ALLOCATE(&setup->arena, part, setup->mesh->element_count, error);
  getrusage(RUSAGE_SELF, &usage);
  const double built = seconds_so_far();
  TRY(forecast_make(&setup->arena, whole, whole, &forecast, error));
  const double planned = seconds_so_far();
  TRY(forecast_partition(&forecast, whole, parts, part, error));
  printf("mesh_seconds,mesh_bytes,plan_seconds,cut_seconds\n%.4g,%ld,%.4g,%.4g\n\n", built,
         1024 * usage.ru_maxrss, planned - built, seconds_so_far() - planned);

  SpaceInputs inputs = {.mesh = setup->mesh,
                        .problem = &setup->problem,
                        .method = setup->settings.space,
                        .implicit = forecast.implicit,
                        .threads = 1};
  inputs.method.quadrature = forecast.plan.quadrature;
  inputs.method.formulation = forecast.plan.chosen.formulation;
  puts("implicit,elements,neighbours,bytes,seconds");
  for (int chosen = 0; chosen < parts; chosen++) {
    Arena arena = {0};
    const StrakeStatus status = print_part(&arena, inputs, part, chosen, error);
    arena_release(&arena);
    TRY(status);
  }
  return STRAKE_OK;
}

int main(int argc, char **argv) {
  StrakeError error = {0};
  Case *description = NULL;
  Setup *setup = NULL;
  const long parts = argc > 2 ? strtol(argv[1], NULL, 10) : 0;
  StrakeStatus status =
      parts >= 1 && parts <= MOST_PARTS
          ? case_read_file(argv[2], &description, &error)
          : FAIL(&error, STRAKE_BAD_INPUT, "give 1 to %d parts, and a case", MOST_PARTS);
  for (int i = 3; i < argc && status == STRAKE_OK; i++)
    status = case_override(description, argv[i], &error);
  if (status == STRAKE_OK) status = setup_create(description, &setup, &error);
  if (status == STRAKE_OK) status = print_parts(setup, (int)parts, &error);
  if (status != STRAKE_OK) fprintf(stderr, "bench_parts: %s\n", error.message);
  setup_destroy(setup);
  case_destroy(description);
  return (int)status;
}

/* Cuts a case into 1 to 256 parts and prints, as CSV, what each part holds, receives and costs.
 * The parts are built and timed one after another, with no messages, so this needs no MPI.
 * Usage: bench_parts CASE [SECTION.KEY=VALUE...], where the case names its implicit region. */
#include "case/case.h"
#include "dg/state.h"
#include "mesh/neighbour.h"
#include "mesh/partition.h"
#include "operator/operator.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

enum { MOST_PARTS = 256, REPEATS = 7 };

typedef struct {
  int elements, ghosts, neighbours;
  int bytes, largest_message; /* received for one evaluation */
  double seconds;             /* of that evaluation */
} Load;

static bool borders(const Space *space, int element, Region region) {
  for (int side = 0; side < element_sides(space->in.mesh, element); side++) {
    const int other = neighbour_across(space->in.mesh, element, side);
    if (other >= 0 && space_owns(space, other) && space_region_of(space, other) == region)
      return true;
  }
  return false;
}

static Load count_load(const Space *space, const int *part, Region region) {
  Load load = {0};
  int from[MOST_PARTS] = {0};
  for (int b = 0; b < space->batch_count; b++) {
    const Batch *batch = &space->batches[b];
    if (!batch->ghost && batch->region == region) load.elements += batch->count;
    for (int lane = 0; batch->ghost && lane < batch->count; lane++) {
      if (!borders(space, batch->element[lane], region)) continue;
      from[part[batch->element[lane]]] += batch_size(space, batch) * (int)sizeof(double);
      load.ghosts++;
    }
  }
  for (int p = 0; p < MOST_PARTS; p++) {
    load.neighbours += from[p] > 0;
    load.bytes += from[p];
    if (from[p] > load.largest_message) load.largest_message = from[p];
  }
  return load;
}

static double processor_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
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

/* With no ranks, a space owns the elements whose owner is zero. */
static StrakeStatus print_part(Arena *arena, const Setup *setup, const int *part, int parts,
                               int chosen, StrakeError *error) {
  int *owner;
  ALLOCATE(arena, owner, setup->mesh->element_count, error);
  for (int e = 0; e < setup->mesh->element_count; e++) owner[e] = part[e] != chosen;
  const SpaceInputs inputs = {.mesh = setup->mesh,
                              .problem = &setup->problem,
                              .method = setup->settings.space,
                              .implicit = setup->settings.implicit,
                              .owner = owner,
                              .threads = 1};
  Space *space;
  Operator spatial = {0};
  Lanes *state, *out;
  TRY(space_create(arena, &inputs, &space, error));
  TRY(operator_create(arena, space, &spatial, error));
  ALLOCATE(arena, state, space->state_size, error);
  ALLOCATE(arena, out, space->state_size, error);
  state_project_initial(space, state);
  operator_guess_traces(&spatial, state);
  for (Region region = 0; region < (Region)REGIONS; region++) {
    Load load = count_load(space, part, region);
    load.seconds = time_evaluation(&spatial, region, state, out);
    printf("%d,%d,%d,%d,%d,%d,%d,%.4g\n", parts, region == IMPLICIT, load.elements, load.ghosts,
           load.neighbours, load.bytes, load.largest_message, load.seconds);
  }
  operator_destroy(&spatial);
  return STRAKE_OK;
}

static StrakeStatus print_parts(Setup *setup, StrakeError *error) {
  REQUIRE(setup->settings.implicit, error, STRAKE_BAD_INPUT,
          "the split is automatic; give [split] group or where");
  int *part;
  ALLOCATE(&setup->arena, part, setup->mesh->element_count, error);
  puts("parts,implicit,elements,ghosts,neighbours,bytes,largest_message,seconds");
  for (int parts = 1; parts <= MOST_PARTS; parts *= 2) {
    TRY(mesh_partition(setup->mesh, setup->settings.implicit, parts, part, error));
    for (int chosen = 0; chosen < parts; chosen++) {
      Arena arena = {0};
      const StrakeStatus status = print_part(&arena, setup, part, parts, chosen, error);
      arena_release(&arena);
      TRY(status);
    }
  }
  return STRAKE_OK;
}

int main(int argc, char **argv) {
  StrakeError error = {0};
  Case *description = NULL;
  Setup *setup = NULL;
  StrakeStatus status = argc > 1 ? case_read_file(argv[1], &description, &error)
                                 : FAIL(&error, STRAKE_BAD_INPUT, "no case is given");
  for (int i = 2; i < argc && status == STRAKE_OK; i++)
    status = case_override(description, argv[i], &error);
  if (status == STRAKE_OK) status = setup_create(description, &setup, &error);
  if (status == STRAKE_OK) status = print_parts(setup, &error);
  if (status != STRAKE_OK) fprintf(stderr, "bench_parts: %s\n", error.message);
  setup_destroy(setup);
  case_destroy(description);
  return (int)status;
}

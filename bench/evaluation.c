/* Prints the least time of one explicit evaluation of a case in ns for each solution point, a sum
 * of the result, and the mean time. To compare two builds on a noisy machine, run both at once on
 * one core and take the means.
 * Usage: bench_evaluation SECONDS THREADS CASE [SECTION.KEY=VALUE...], or bench_evaluation_3d */
#include "base/clock.h"
#include "case/case.h"
#include "dg/state.h"
#include "operator/operator.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static StrakeStatus time_evaluations(Setup *setup, double seconds, int threads,
                                     StrakeError *error) {
  Arena *arena = &setup->arena;
  const Mesh *mesh = setup->mesh;
  SpaceInputs inputs = {.mesh = mesh,
                        .problem = &setup->problem,
                        .method = setup->settings.space,
                        .threads = threads};
  inputs.method.quadrature = space_quadrature_degree(mesh, &inputs.method);
  bool *implicit;
  int *owner;
  ALLOCATE(arena, implicit, mesh->element_count, error);
  ALLOCATE(arena, owner, mesh->element_count, error);
  inputs.implicit = implicit;
  inputs.owner = owner;
  Space *space;
  Operator spatial = {0};
  Lanes *state, *term, *out;
  TRY(space_create(arena, &inputs, &space, error));
  TRY(operator_create(arena, space, &spatial, error));
  ALLOCATE(arena, state, space->state_size, error);
  ALLOCATE(arena, term, space->state_size, error);
  ALLOCATE(arena, out, space->state_size, error);
  state_project_initial(space, state);
  state_project_initial(space, term);

  const Update update = {
      .base = term, .drop_base = true, .count = 1, .term = {state}, .rate_weight = 1, .out = out};
  double least = INFINITY, points = 0, sum = 0;
  int count = 0;
  for (const double end = clock_seconds() + seconds; clock_seconds() < end; count++) {
    const double start = clock_seconds();
    operator_evaluate(&spatial, EXPLICIT, 0, state, &update);
    least = fmin(least, clock_seconds() - start);
  }
  for (int e = 0; e < mesh->element_count; e++) points += element_reference(space, e)->modes;
  for (size_t i = 0; i < space->owned_size; i++) {
    EACH(lane, 0, LANES) sum += fabs(out[i][lane]);
  }
  printf("%.1f %.12g %.1f\n", 1e9 * least / points, sum, 1e9 * seconds / count / points);
  operator_destroy(&spatial);
  return STRAKE_OK;
}

int main(int argc, char **argv) {
  StrakeError error = {0};
  Case *description = NULL;
  Setup *setup = NULL;
  const double seconds = argc > 3 ? strtod(argv[1], NULL) : 0;
  const int threads = argc > 3 ? (int)strtol(argv[2], NULL, 10) : 0;
  StrakeStatus status = seconds > 0 && threads > 0
                            ? case_read_file(argv[3], &description, &error)
                            : FAIL(&error, STRAKE_BAD_INPUT, "give seconds, threads and a case");
  for (int i = 4; i < argc && status == STRAKE_OK; i++)
    status = case_override(description, argv[i], &error);
  if (status == STRAKE_OK) status = setup_create(description, &setup, &error);
  if (status == STRAKE_OK) status = time_evaluations(setup, seconds, threads, &error);
  if (status != STRAKE_OK) fprintf(stderr, "bench_evaluation: %s\n", error.message);
  setup_destroy(setup);
  case_destroy(description);
  return (int)status;
}

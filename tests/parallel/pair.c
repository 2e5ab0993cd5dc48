#include "parallel/pair.h"

#include "element/basis.h"
#include "mesh/share.h"
#include "output/walls/forces.h"
#include "simulation/sharing.h"
#include "support/check.h"

enum { MOST_BOUNDARIES = 4 };
static StrakeError error;

void pair_open(Pair *pair, const Ranks *ranks, PairRequest request) {
  Case *description;
  *pair = (Pair){.ranks = ranks};
  assert_ok(case_read_text(request.text, strlen(request.text), STRAKE_SOURCE_DIR "/tests/pair.ini",
                           &description, &error));
  for (const char *const *key = request.keys; key && *key; key++)
    assert_ok(case_override(description, *key, &error));
  case_attach_source(description, request.source);
  assert_ok(setup_create(description, &pair->setup, &error));
  const Setup *setup = pair->setup;
  assert_ok(
      solver_create(setup->mesh, &setup->problem, &setup->settings, NULL, 1, &pair->alone, &error));
  assert_ok(ranks_count(ranks) == 1
                ? setup_create(description, &pair->share, &error)
                : setup_share_out(description, ranks, ranks_self(ranks) == 0 ? setup : NULL,
                                  FOR_RUN, &pair->share, &error));
  case_destroy(description);

  Setup *share = pair->share;
  const bool needs_asking = request.method == LINEAR_DEFAULT && ranks_count(ranks) == 1;
  share->settings.linear_method =
      needs_asking && setup->settings.implicit ? LINEAR_PETSC : request.method;
  share->settings.linear_options = request.options;
  assert_ok(solver_create(share->mesh, &share->problem, &share->settings, ranks, request.threads,
                          &pair->shared, &error));
}

void pair_close(Pair *pair) {
  solver_destroy(pair->alone);
  solver_destroy(pair->shared);
  setup_destroy(pair->setup);
  setup_destroy(pair->share);
}

void pair_step(Pair *pair, int steps) {
  Solver *solvers[] = {pair->alone, pair->shared};
  for (int s = 0; s < 2; s++)
    for (int n = 0; n < steps && !solver_converged(solvers[s]); n++)
      assert_ok(solver_step(solvers[s], INFINITY, &error));
}

static void compare_values(const Pair *pair, const char *what, const double *shared,
                           const double *alone, int count, double tolerance) {
  double size = 0;
  for (int i = 0; i < count; i++) size = fmax(size, fabs(alone[i]));
  for (int i = 0; i < count; i++)
    assert_that(fabs(shared[i] - alone[i]) <= tolerance * size,
                "%s %d is %.17g on %d ranks and %.17g alone, in this case:\n%s", what, i, shared[i],
                ranks_count(pair->ranks), alone[i], pair->setup->text);
}

static void compare_elements(const Pair *pair, double tolerance) {
  const Mesh *mesh = pair->share->mesh;
  double compared = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    double shared[VARIABLES * MAX_MODES], alone[VARIABLES * MAX_MODES];
    solver_read_element(pair->shared, e, shared);
    const int number = mesh_element_number(mesh, e);
    solver_read_element(pair->alone, number, alone);
    assert_true(solver_implicit_flags(pair->shared)[e] ==
                solver_implicit_flags(pair->alone)[number]);
    const int modes = shape_modes(mesh->elements[e].shape, pair->setup->settings.space.order);
    compare_values(pair, "coefficient", shared, alone, VARIABLES * modes, tolerance);
    compared++;
  }
  ranks_sum(pair->ranks, &compared, 1);
  assert_near(compared, pair->setup->mesh->element_count, 0);
}

static void find_forces(const Problem *problem, const Ranks *ranks, Solver *solver,
                        double force[MOST_BOUNDARIES][DIM]) {
  Forces forces[MOST_BOUNDARIES];
  int count;
  const WallPoint *points = solver_wall_points(solver, &count);
  assert_in_range(problem->boundary_count, 0, MOST_BOUNDARIES);
  forces_on_boundaries(problem, ranks, points, count, forces);
  for (int b = 0; b < problem->boundary_count; b++)
    memcpy(force[b], forces[b].force, sizeof force[b]);
}

void pair_compare(Pair *pair, double tolerance) {
  const SolverProgress *shared = solver_progress(pair->shared),
                       *alone = solver_progress(pair->alone);
  if (pair->setup->settings.steady) {
    /* At round-off, chance decides whether a last iteration looks worth taking. */
    assert_true(labs(shared->steps - alone->steps) <= 1);
  } else {
    assert_int_equal(shared->steps, alone->steps);
    compare_values(pair, "time", &shared->time, &alone->time, 1, tolerance);
  }
  compare_elements(pair, tolerance);

  double totals[2][VARIABLES], forces[2][MOST_BOUNDARIES][DIM] = {0};
  solver_totals(pair->shared, totals[0]);
  solver_totals(pair->alone, totals[1]);
  compare_values(pair, "total", totals[0], totals[1], VARIABLES, tolerance);
  find_forces(&pair->share->problem, pair->ranks, pair->shared, forces[0]);
  find_forces(&pair->setup->problem, NULL, pair->alone, forces[1]);
  /* A force is a small difference of pressures, so round-off weighs more in it. */
  compare_values(pair, "force", (double *)forces[0], (double *)forces[1], MOST_BOUNDARIES * DIM,
                 fmax(tolerance, 1e-11));
}

Lacking pair_ranks_lacking(const Pair *pair) {
  const Mesh *mesh = pair->share->mesh;
  Lacking lacking = {1, 1, 1};
  for (int e = 0; e < mesh->element_count; e++) {
    if (!mesh_owns(mesh, e)) continue;
    lacking.element = 0;
    if (solver_implicit_flags(pair->shared)[e]) lacking.implicit_element = 0;
    for (int side = 0; side < shape_sides(mesh->elements[e].shape); side++)
      if (mesh->faces[mesh->elements[e].face[side]].element[1] < 0) lacking.boundary = 0;
  }
  ranks_sum(pair->ranks, &lacking.element, 1);
  ranks_sum(pair->ranks, &lacking.implicit_element, 1);
  ranks_sum(pair->ranks, &lacking.boundary, 1);
  return lacking;
}

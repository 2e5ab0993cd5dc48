#include "flow/flow.h"

#include "element/basis.h"
#include "mesh/geometry.h"
#include "mesh/locate.h"

const char *const METHOD[METHODS] = {
    "split.implicit=none",
    "split.implicit=all; space.implicit=hdg-ip",
    "split.implicit=all; space.implicit=hdg-mx",
    "split.implicit=all; space.implicit=dg-ip",
    "space.implicit=hdg-ip",
    "space.implicit=hdg-mx",
    "space.implicit=dg-ip",
    "space.implicit=hdg-ip; space.interface=dirichlet",
    "space.implicit=hdg-mx; space.interface=dirichlet",
    "space.implicit=dg-ip; space.interface=dirichlet",
};

/* Inside all reference shapes; the first three lie near the triangle's corners. */
static const double SAMPLES[][3] = {{-0.95, -0.9, 0.9},
                                    {0.85, -0.95, -0.8},
                                    {-0.9, 0.8, -0.95},
                                    {-0.3, -0.4, 0.5},
                                    {-0.1, 0.05, 0.1}};

static int misses;

int flow_verdict(void **test_state __attribute__((unused))) {
  const int count = misses;
  misses = 0;
  return count;
}

static void judge(const Flow *flow, const char *what, double value, double limit, bool met) {
  print_message("%s %s %.4g (limit %.3g): %s\n", met ? "    " : "MISS", what, value, limit,
                flow->overrides);
  misses += !met;
}

void expect_at_most(const Flow *flow, const char *what, double value, double limit) {
  judge(flow, what, value, limit, value <= limit);
}

void expect_at_least(const Flow *flow, const char *what, double value, double limit) {
  judge(flow, what, value, limit, value >= limit);
}

static Flow prepare(const char *text, const char *overrides, va_list arguments) {
  Flow flow = {0};
  char list[sizeof flow.overrides];
  assert_true(vsnprintf(list, sizeof list, overrides, arguments) < (int)sizeof list);
  memcpy(flow.overrides, list, sizeof list);
  StrakeError error;
  Case *description;
  assert_ok(case_read_text(text, strlen(text), NULL, &description, &error));
  for (char *rest = list; rest;) {
    const char *assignment = strsep(&rest, ";");
    assert_ok(case_override(description, assignment + strspn(assignment, " "), &error));
  }
  assert_ok(setup_create(description, &flow.setup, &error));
  case_destroy(description);
  return flow;
}

Flow flow_prepare(const char *text, const char *overrides, ...) {
  va_list arguments;
  va_start(arguments, overrides);
  const Flow flow = prepare(text, overrides, arguments);
  va_end(arguments);
  return flow;
}

static bool has_ended(const Flow *flow) {
  const SolverSettings *settings = &flow->setup->settings;
  const SolverProgress *progress = solver_progress(flow->solver);
  if (!settings->steady) return progress->time >= settings->end;
  return solver_converged(flow->solver) || progress->steps >= settings->steady_iterations;
}

void flow_solve(Flow *flow, int threads) {
  const Setup *setup = flow->setup;
  StrakeError error;
  assert_ok(solver_create(setup->mesh, &setup->problem, &setup->settings, NULL, threads,
                          &flow->solver, &error));
  StrakeStatus status = STRAKE_OK;
  while (status == STRAKE_OK && !has_ended(flow)) {
    status = solver_step(flow->solver, setup->settings.end, &error);
  }
  if (status == STRAKE_OK && setup->settings.steady && !solver_converged(flow->solver)) {
    status = FAIL(&error, STRAKE_FLOW_FAILED, "no steady state");
  }
  if (status == STRAKE_OK) return;
  print_message("MISS %s: %s\n", error.message, flow->overrides);
  misses++;
}

Flow flow_run(const char *text, const char *overrides, ...) {
  va_list arguments;
  va_start(arguments, overrides);
  Flow flow = prepare(text, overrides, arguments);
  va_end(arguments);
  flow_solve(&flow, 1);
  return flow;
}

void expect_exact(double limit, const char *text, const char *overrides, ...) {
  va_list arguments;
  va_start(arguments, overrides);
  Flow flow = prepare(text, overrides, arguments);
  va_end(arguments);
  flow_solve(&flow, 1);
  expect_at_most(&flow, "error", flow_largest_error(&flow), limit);
  flow_destroy(&flow);
}

void flow_destroy(Flow *flow) {
  solver_destroy(flow->solver);
  setup_destroy(flow->setup);
}

double flow_error(const Flow *flow) {
  double errors[VARIABLES];
  double norm = 0;
  solver_errors(flow->solver, errors);
  for (int v = 0; v < VARIABLES; v++) norm = hypot(norm, errors[v]);
  return norm;
}

static void state_at(const Flow *flow, int element, const double reference[DIM], double *state) {
  const Basis basis =
      basis_make(flow->setup->mesh->elements[element].shape, flow->setup->settings.space.order);
  double coefficients[VARIABLES * MAX_MODES];
  double values[MAX_MODES];
  solver_read_element(flow->solver, element, coefficients);
  basis_evaluate(&basis, reference, values, NULL);
  for (int v = 0; v < VARIABLES; v++) {
    state[v] = 0;
    for (int m = 0; m < basis.modes; m++) state[v] += coefficients[v * basis.modes + m] * values[m];
  }
}

typedef struct {
  const Flow *flow;
  MeshLocator *locator; /* NULL: the flow's exact solution */
} Yardstick;

static void expected_at(Yardstick yardstick, const double position[DIM], double *state) {
  if (yardstick.locator) {
    const MeshPlace place = mesh_locate(yardstick.locator, position);
    assert_true(place.inside);
    state_at(yardstick.flow, place.element, place.reference, state);
    return;
  }
  const Problem *problem = &yardstick.flow->setup->problem;
  double values[FLOW_VALUES];
  assert_that(problem->exact.evaluate, "the case has no exact solution");
  problem->exact.evaluate(problem->exact.context, position,
                          solver_progress(yardstick.flow->solver)->time, values);
  flow_to_conserved(&problem->gas, values, state);
}

static void pull_inside(Shape shape, double reference[DIM]) {
  double centre[DIM];
  shape_centre(shape, centre);
  while (shape_distance_outside(shape, reference) > 0) {
    for (int d = 0; d < DIM; d++) reference[d] += 0.1 * (centre[d] - reference[d]);
  }
}

static double largest_distance(const Flow *flow, Yardstick yardstick) {
  const Mesh *mesh = flow->setup->mesh;
  double largest = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    for (int s = 0; s < COUNT(SAMPLES); s++) {
      /* Half a turn takes every other quadrilateral's samples to its far corner. */
      const double sign = mesh->elements[e].shape == PRODUCT_SHAPE && e % 2 ? -1 : 1;
      double reference[DIM];
      for (int d = 0; d < DIM; d++) reference[d] = sign * SAMPLES[s][d];
      pull_inside(mesh->elements[e].shape, reference);
      double position[DIM], state[VARIABLES], expected[VARIABLES];
      mesh_map(mesh, e, reference, position, NULL);
      state_at(flow, e, reference, state);
      expected_at(yardstick, position, expected);
      for (int v = 0; v < VARIABLES; v++) {
        const double distance = fabs(state[v] - expected[v]);
        largest = isnan(distance) ? INFINITY : fmax(largest, distance);
      }
    }
  }
  return largest;
}

double flow_largest_error(const Flow *flow) {
  return largest_distance(flow, (Yardstick){flow, NULL});
}

double flow_largest_difference(const Flow *flow, const Flow *other) {
  StrakeError error;
  Yardstick yardstick = {other, NULL};
  assert_ok(
      mesh_locator_create(&other->setup->arena, other->setup->mesh, &yardstick.locator, &error));
  return largest_distance(flow, yardstick);
}

double flow_drift(const Flow *flow, int variable) {
  double totals[VARIABLES];
  solver_totals(flow->solver, totals);
  return fabs(totals[variable] - solver_progress(flow->solver)->initial_totals[variable]);
}

void flow_wall_force(const Flow *flow, double force[DIM]) {
  int count;
  const WallPoint *points = solver_wall_points(flow->solver, &count);
  const double ambient = flow->setup->problem.freestream[FLOW_PRESSURE];
  assert_true(count > 0);
  for (int d = 0; d < DIM; d++) {
    force[d] = 0;
    for (const WallPoint *point = points; point < points + count; point++) {
      force[d] +=
          point->area * ((point->pressure - ambient) * point->normal[d] + point->friction[d]);
    }
  }
}

const char *corpus_or_skip(void) {
  const char *folder = getenv("STRAKE_MESH_CORPUS");
  if (folder && *folder) return folder;
  skip();
  abort();
}

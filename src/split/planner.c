#include "split/planner.h"

#include "base/tuples.h"
#include "mesh/geometry.h"

#include <math.h>
#include <string.h>

enum { MOST_CANDIDATES = 160, MOST_MEASURED = 4, MOST_LISTED = 6 };
static const double CANDIDATE_RATIO = 1.08;

/* The model is not good enough to give up the simplicity of an explicit run for less. */
static const double LEAST_SPEEDUP = 1.2;

/* A split that the formula rates this far below the best may still win once measured. */
static const double CONTENDING = 0.75;

/* A step past that of the coarsest element steps over what the mesh resolves everywhere. The flow
 * may well not allow it, so it must promise this much more. */
static const double OVERSTEPPING_MARGIN = 1.5;

typedef struct {
  ImplicitMethod *methods;
  const PlanRequest *request;
  const Mesh *mesh;
  bool *implicit;
  Plan *plan;
  double longest_step;   /* worth planning for */
  double explicit_limit; /* the stable step with no implicit element */
  double explicit_step_cost, explicit_run_cost;
} Planner;

typedef struct {
  ImplicitMethod *method;
  double threshold; /* for mark_implicit */
  bool oversteps, measured;
  SplitOption option;
} Candidate;

typedef struct {
  int count;
  Candidate at[IMPLICIT_METHODS * MOST_CANDIDATES];
  double best_speedup;
} Candidates;

/* Makes implicit the elements that cannot take `step`, if the method can have them. Returns the
 * step that the mesh can take then, by the formula. */
static double mark_implicit(const Planner *planner, const ImplicitMethod *method, double step) {
  const StepEstimate *estimate = &method->estimate;
  double rest = INFINITY;
  for (int e = 0; e < planner->mesh->element_count; e++) {
    const double own = STEP_SAFETY * estimate->initial_step[e];
    planner->implicit[e] = own < step * (1 - 1e-9) && step_estimate_admits(estimate, e);
    if (!planner->implicit[e]) rest = fmin(rest, own);
  }
  ranks_min(mesh_ranks(planner->mesh), &rest, 1);
  return fmin(rest, STEP_SAFETY * step_estimate_of_lines(estimate, planner->implicit));
}

static StrakeStatus weigh(const Planner *planner, const ImplicitMethod *method, double step,
                          bool with_fill, SplitOption *option, SplitCost *cost,
                          StrakeError *error) {
  const CostModel *model = &method->model;
  TRY(split_cost(model, planner->implicit, with_fill, cost, error));
  const double taken = planner->request->step > 0 ? step : fmin(step, planner->longest_step);
  *option = (SplitOption){.implicit_elements = cost->implicit_elements,
                          .formulation = model->method.formulation,
                          .step = step,
                          .efficiency = planner->explicit_step_cost / step_cost(model, cost, taken),
                          .speedup = planner->explicit_run_cost /
                                     run_cost(model, cost, taken, planner->plan->explicit_step),
                          .memory_bytes = cost->memory_bytes,
                          .fits = cost->memory_bytes <= planner->request->memory_bytes};
  return STRAKE_OK;
}

static double promise(const Candidate *candidate) {
  return candidate->option.speedup / (candidate->oversteps ? OVERSTEPPING_MARGIN : 1);
}

static StrakeStatus add_candidate(const Planner *planner, Candidate candidate, double step,
                                  Candidates *all, StrakeError *error) {
  SplitCost cost;
  TRY(weigh(planner, candidate.method, step, false, &candidate.option, &cost, error));
  if (candidate.option.fits && promise(&candidate) > 0.5 * fmax(all->best_speedup, 1)) {
    TRY(weigh(planner, candidate.method, step, true, &candidate.option, &cost, error));
  }
  if (candidate.option.fits) all->best_speedup = fmax(all->best_speedup, promise(&candidate));
  all->at[all->count++] = candidate;
  return STRAKE_OK;
}

/* Tries ever larger steps, until the method can give no more. */
static StrakeStatus weigh_by_formula(const Planner *planner, ImplicitMethod *method,
                                     Candidates *all, StrakeError *error) {
  double coarsest = 0;
  for (int e = 0; e < planner->mesh->element_count; e++) {
    coarsest = fmax(coarsest, STEP_SAFETY * method->estimate.initial_step[e]);
  }
  ranks_max(mesh_ranks(planner->mesh), &coarsest, 1);
  const double largest = planner->longest_step;
  double step = fmin(planner->plan->explicit_step, mark_implicit(planner, method, 0));
  const double ratio =
      fmax(CANDIDATE_RATIO, pow(fmin(largest, coarsest) / step, 1.0 / (MOST_CANDIDATES - 3)));
  for (int n = 0; step < largest && n < MOST_CANDIDATES; n++) {
    const double threshold = fmin(largest, step * ratio);
    const double reached = fmin(largest, mark_implicit(planner, method, threshold));
    if (reached > step) {
      const Candidate candidate = {method, threshold, .oversteps = reached > 2 * coarsest};
      TRY(add_candidate(planner, candidate, reached, all, error));
      if (!all->at[all->count - 1].option.fits) break;
    }
    if (reached < threshold * (1 - 1e-6)) break;
    step = reached;
  }
  return STRAKE_OK;
}

static bool are_alike(const Candidate *a, const Candidate *b) {
  const double ratio = (double)a->option.implicit_elements / b->option.implicit_elements;
  return a->method == b->method && ratio >= 0.8 && ratio <= 1.25;
}

/* The most promising candidate that is unlike those measured; NULL for none. */
static Candidate *next_to_measure(Candidates *all) {
  Candidate *next = NULL;
  double bar = fmax(CONTENDING * all->best_speedup, LEAST_SPEEDUP);
  for (Candidate *candidate = all->at; candidate < all->at + all->count; candidate++) {
    bool fresh = candidate->option.fits && promise(candidate) > bar;
    for (const Candidate *other = all->at; other < all->at + all->count && fresh; other++) {
      fresh = !other->measured || !are_alike(candidate, other);
    }
    if (!fresh) continue;
    next = candidate;
    bar = promise(candidate);
  }
  return next;
}

/* Of two splits about as fast, the smaller takes less memory and a more accurate step. */
static double merit(const Candidate *candidate) {
  return promise(candidate) * pow(candidate->option.implicit_elements, -0.03);
}

/* After all-explicit: those measured, and an even sample of each method's others. */
static void list_options(Plan *plan, const Candidates *all) {
  for (int first = 0, end = 0; first < all->count; first = end) {
    while (end < all->count && all->at[end].method == all->at[first].method) end++;
    const int stride = 1 + (end - first) / MOST_LISTED;
    for (int i = first; i < end; i++) {
      if (all->at[i].measured || (end - 1 - i) % stride == 0)
        plan->options[plan->option_count++] = all->at[i].option;
    }
  }
}

/* Weighs the region that is marked, at the step that it is measured to allow, or the given one. */
static StrakeStatus measure(const Planner *planner, ImplicitMethod *method, double *limit,
                            SplitOption *option, SplitCost *cost, StrakeError *error) {
  TRY(step_estimate_measure(&method->estimate, planner->implicit, limit, error));
  const double given = planner->request->step;
  const double step = given > 0 ? given : fmin(STEP_SAFETY * *limit, planner->plan->step_limit);
  return weigh(planner, method, step, true, option, cost, error);
}

static StrakeStatus search(const Planner *planner, ImplicitMethod **chosen, StrakeError *error) {
  Candidates all = {0};
  for (int m = 0; m < IMPLICIT_METHODS; m++) {
    if (planner->methods[m].offered)
      TRY(weigh_by_formula(planner, &planner->methods[m], &all, error));
  }
  const Candidate *best = NULL;
  Candidate *next;
  for (int n = 0; n < MOST_MEASURED && (next = next_to_measure(&all)); n++) {
    double limit;
    SplitCost cost;
    mark_implicit(planner, next->method, next->threshold);
    TRY(measure(planner, next->method, &limit, &next->option, &cost, error));
    next->measured = true;
    if (promise(next) >= LEAST_SPEEDUP && (!best || merit(next) > merit(best))) best = next;
  }
  *chosen = best ? best->method : &planner->methods[BY_NEWTON];
  mark_implicit(planner, *chosen, best ? best->threshold : 0);
  list_options(planner->plan, &all);
  return STRAKE_OK;
}

/* Marks the smallest region that makes the given step stable, or else the largest. */
static StrakeStatus fit_to_step(const Planner *planner, ImplicitMethod *method,
                                StrakeError *error) {
  const double step = planner->request->step;
  double marked = step * STEP_SAFETY / STEP_CEILING;
  double limit = planner->explicit_limit;
  mark_implicit(planner, method, 0);
  for (bool can_grow = true; step > STEP_CEILING * limit && can_grow;) {
    can_grow = mark_implicit(planner, method, marked) >= marked * (1 - 1e-6);
    TRY(step_estimate_measure(&method->estimate, planner->implicit, &limit, error));
    marked *= fmax(CANDIDATE_RATIO, step / (STEP_CEILING * limit));
  }
  return STRAKE_OK;
}

static StrakeStatus require_admitted(const Mesh *mesh, const ImplicitMethod *method,
                                     const bool *given, StrakeError *error) {
  for (int e = 0; e < mesh->element_count; e++) {
    if (!given[e] || step_estimate_admits(&method->estimate, e)) continue;
    double centre[DIM];
    mesh_element_centre(mesh, e, centre);
    return FAIL(error, STRAKE_BAD_INPUT,
                "[split] makes element %lld at position %s implicit, but only %s lie "
                "in stacks, so lines cannot advance it; leave it out of the region, or set "
                "[space] implicit = hdg-ip",
                (long long)mesh->elements[e].tag, position_text(centre).text,
                DIM == 2 ? "quadrilaterals" : "hexahedra and prisms");
  }
  return STRAKE_OK;
}

static StrakeStatus mark_given(const Planner *planner, ImplicitMethod *method, StrakeError *error) {
  const Mesh *mesh = planner->mesh;
  const bool *given = planner->request->implicit;
  if (!given) return fit_to_step(planner, method, error);
  memcpy(planner->implicit, given, (size_t)mesh->element_count * sizeof *given);
  return ranks_agree(mesh_ranks(mesh), require_admitted(mesh, method, given, error), error);
}

/* With the region or the step given, only the method is left to choose. */
static StrakeStatus follow_case(const Planner *planner, ImplicitMethod **chosen,
                                StrakeError *error) {
  ImplicitMethod *newton = &planner->methods[BY_NEWTON], *lines = &planner->methods[BY_LINES];
  *chosen = newton->offered ? newton : lines;
  if (newton->offered && lines->offered && mark_given(planner, lines, NULL) == STRAKE_OK) {
    SplitOption by_lines, by_newton;
    SplitCost cost;
    double limit;
    TRY(measure(planner, lines, &limit, &by_lines, &cost, error));
    const bool stable = planner->request->step <= STEP_CEILING * limit;
    TRY(mark_given(planner, newton, error));
    TRY(measure(planner, newton, &limit, &by_newton, &cost, error));
    if (stable && (by_lines.speedup > by_newton.speedup || !by_newton.fits)) *chosen = lines;
  }
  return mark_given(planner, *chosen, error);
}

static int compare_options(const SplitOption *a, const SplitOption *b) {
  if (a->implicit_elements == 0 || b->implicit_elements == 0 || a->formulation == b->formulation) {
    return a->implicit_elements - b->implicit_elements;
  }
  return (int)a->formulation - (int)b->formulation;
}

static void enter_choice(Plan *plan) {
  int at = 0;
  while (at < plan->option_count && compare_options(&plan->options[at], &plan->chosen) < 0) at++;
  if (at == plan->option_count || compare_options(&plan->options[at], &plan->chosen) != 0) {
    memmove(&plan->options[at + 1], &plan->options[at],
            (size_t)(plan->option_count++ - at) * sizeof *plan->options);
  }
  plan->options[at] = plan->chosen;
}

static StrakeStatus weigh_explicit(Planner *planner, StrakeError *error) {
  ImplicitMethod *method = &planner->methods[BY_NEWTON];
  const PlanRequest *request = planner->request;
  const double max_step = request->max_step > 0 ? request->max_step : INFINITY;
  Plan *plan = planner->plan;
  mark_implicit(planner, method, 0);
  TRY(step_estimate_measure(&method->estimate, planner->implicit, &planner->explicit_limit, error));
  const double stable = STEP_SAFETY * planner->explicit_limit;
  /* The accuracy limit is not for a step that the explicit scheme could take. */
  *plan = (Plan){.explicit_step = fmin(max_step, stable),
                 .step_limit =
                     fmin(max_step, fmax(request->accuracy * method->model.flow_time, stable)),
                 .quadrature = method->model.method.quadrature,
                 .option_count = 1};
  planner->longest_step =
      fmin(plan->step_limit, request->accurate_step > 0 ? request->accurate_step : INFINITY);
  TRY(split_cost(&method->model, planner->implicit, false, &plan->cost, error));
  planner->explicit_step_cost = step_cost(&method->model, &plan->cost, 0);
  planner->explicit_run_cost =
      run_cost(&method->model, &plan->cost, fmin(plan->explicit_step, planner->longest_step),
               plan->explicit_step);
  return weigh(planner, method, plan->explicit_step, false, &plan->options[0], &plan->cost, error);
}

StrakeStatus plan_split(ImplicitMethod methods[IMPLICIT_METHODS], const PlanRequest *request,
                        bool *implicit, Plan *plan, StrakeError *error) {
  Planner planner = {methods, request, methods->model.mesh, implicit, plan, 0, 0, 0, 0};
  ImplicitMethod *chosen = NULL;
  TRY(weigh_explicit(&planner, error));
  if (request->implicit || request->step > 0) {
    TRY(follow_case(&planner, &chosen, error));
  } else {
    TRY(search(&planner, &chosen, error));
  }
  double any =
      memchr(implicit, true, (size_t)planner.mesh->element_count * sizeof *implicit) != NULL;
  ranks_max(mesh_ranks(planner.mesh), &any, 1);
  if (any == 0) {
    chosen = &methods[BY_NEWTON];
    plan->step_limit = request->max_step > 0 ? request->max_step : INFINITY;
  }
  TRY(measure(&planner, chosen, &plan->stable_limit, &plan->chosen, &plan->cost, error));
  enter_choice(plan);
  return STRAKE_OK;
}

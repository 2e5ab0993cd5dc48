#include "split/planner.h"

#include "dg/space.h"

#include <math.h>
#include <string.h>

enum { MOST_CANDIDATES = 160, MOST_MEASURED = 4 };
static const double CANDIDATE_RATIO = 1.08;

/* The model is not good enough to give up the simplicity of an explicit run for less. */
static const double LEAST_SPEEDUP = 1.2;

/* A split that the formula rates this far below the best may still win once measured. */
static const double CONTENDING = 0.75;

typedef struct {
  StepEstimate *estimate;
  const CostModel *model;
  const PlanRequest *request;
  bool *implicit;
  Plan *plan;
  double explicit_cost; /* of an all-explicit step */
} Planner;

/* Makes implicit the elements that cannot take `step`. Returns the step that the rest can take. */
static double mark_implicit(const Planner *planner, double step) {
  double rest = INFINITY;
  for (int e = 0; e < planner->model->mesh->element_count; e++) {
    const double own = STEP_SAFETY * planner->estimate->initial_step[e];
    planner->implicit[e] = own < step * (1 - 1e-9);
    if (!planner->implicit[e]) rest = fmin(rest, own);
  }
  return rest;
}

static StrakeStatus weigh(const Planner *planner, double step, bool with_fill, SplitOption *option,
                          SplitCost *cost, StrakeError *error) {
  TRY(split_cost(planner->model, planner->implicit, with_fill, cost, error));
  const double efficiency = planner->explicit_cost / step_cost(planner->model, cost, step);
  *option = (SplitOption){.implicit_elements = cost->implicit_elements,
                          .step = step,
                          .efficiency = efficiency,
                          .speedup = efficiency * step / planner->plan->explicit_step,
                          .memory_bytes = cost->memory_bytes,
                          .fits = cost->memory_bytes <= planner->request->memory_bytes};
  return STRAKE_OK;
}

typedef struct {
  int count;
  SplitOption option[MOST_CANDIDATES];
  double threshold[MOST_CANDIDATES]; /* for mark_implicit */
  bool measured[MOST_CANDIDATES];
  double best_speedup;
} Candidates;

/* Tries ever larger steps, up to that of the coarsest element: the split is there to remove the
 * stiffness of the mesh, not to step over what the mesh resolves everywhere. */
static StrakeStatus weigh_by_formula(const Planner *planner, Candidates *all, StrakeError *error) {
  double step = planner->plan->explicit_step;
  double coarsest = 0;
  for (int e = 0; e < planner->model->mesh->element_count; e++) {
    coarsest = fmax(coarsest, STEP_SAFETY * planner->estimate->initial_step[e]);
  }
  const double largest = fmin(coarsest, planner->plan->step_limit);
  const double ratio = fmax(CANDIDATE_RATIO, pow(largest / step, 1.0 / (MOST_CANDIDATES - 2)));
  while (step < largest && all->count < MOST_CANDIDATES) {
    step = fmin(largest, mark_implicit(planner, fmin(largest, step * ratio)));
    SplitCost cost;
    all->threshold[all->count] = step;
    SplitOption *option = &all->option[all->count++];
    TRY(weigh(planner, step, false, option, &cost, error));
    if (option->speedup > 0.5 * all->best_speedup)
      TRY(weigh(planner, step, true, option, &cost, error));
    if (!option->fits) break;
    all->best_speedup = fmax(all->best_speedup, option->speedup);
  }
  return STRAKE_OK;
}

/* The most promising candidate that is unlike those measured; -1 for none. */
static int next_to_measure(const Candidates *all) {
  int next = -1;
  double bar = fmax(CONTENDING * all->best_speedup, LEAST_SPEEDUP);
  for (int i = 0; i < all->count; i++) {
    bool fresh = all->option[i].fits && all->option[i].speedup > bar;
    for (int j = 0; j < all->count && fresh; j++) {
      const double ratio =
          (double)all->option[i].implicit_elements / all->option[j].implicit_elements;
      fresh = !all->measured[j] || ratio < 0.8 || ratio > 1.25;
    }
    if (!fresh) continue;
    next = i;
    bar = all->option[i].speedup;
  }
  return next;
}

/* Of two splits about as fast, the smaller takes less memory and a more accurate step. */
static double merit(const SplitOption *option) {
  return option->speedup * pow(option->implicit_elements, -0.03);
}

/* After all-explicit: those measured, and an even sample of the rest. */
static void list_options(Plan *plan, const Candidates *all) {
  const int stride = 1 + all->count / (MAX_PLAN_OPTIONS - MOST_MEASURED - 2);
  for (int i = 0; i < all->count; i++) {
    if (all->measured[i] || (all->count - 1 - i) % stride == 0)
      plan->options[plan->option_count++] = all->option[i];
  }
}

static StrakeStatus search(const Planner *planner, StrakeError *error) {
  Candidates all = {0};
  TRY(weigh_by_formula(planner, &all, error));
  int best = -1;
  for (int n = 0, i; n < MOST_MEASURED && (i = next_to_measure(&all)) >= 0; n++) {
    double limit;
    SplitCost cost;
    mark_implicit(planner, all.threshold[i]);
    TRY(step_estimate_measure(planner->estimate, planner->implicit, &limit, error));
    TRY(weigh(planner, fmin(STEP_SAFETY * limit, planner->plan->step_limit), true, &all.option[i],
              &cost, error));
    all.measured[i] = true;
    if (all.option[i].speedup < LEAST_SPEEDUP) continue;
    if (best < 0 || merit(&all.option[i]) > merit(&all.option[best])) best = i;
  }
  mark_implicit(planner, best < 0 ? 0 : all.threshold[best]);
  list_options(planner->plan, &all);
  return STRAKE_OK;
}

/* The smallest region that makes a given step stable. */
static StrakeStatus fit_to_step(const Planner *planner, double explicit_limit, StrakeError *error) {
  const double step = planner->request->step;
  double limit = explicit_limit;
  double marked = step * STEP_SAFETY / STEP_CEILING;
  while (step > STEP_CEILING * limit) {
    mark_implicit(planner, marked);
    TRY(step_estimate_measure(planner->estimate, planner->implicit, &limit, error));
    marked *= fmax(CANDIDATE_RATIO, step / (STEP_CEILING * limit));
  }
  return STRAKE_OK;
}

static void enter_choice(Plan *plan) {
  int at = 0;
  while (at < plan->option_count &&
         plan->options[at].implicit_elements < plan->chosen.implicit_elements) {
    at++;
  }
  if (at == plan->option_count ||
      plan->options[at].implicit_elements != plan->chosen.implicit_elements) {
    memmove(&plan->options[at + 1], &plan->options[at],
            (size_t)(plan->option_count++ - at) * sizeof *plan->options);
  }
  plan->options[at] = plan->chosen;
}

StrakeStatus plan_split(StepEstimate *estimate, const CostModel *model, const PlanRequest *request,
                        bool *implicit, Plan *plan, SplitCost *cost, StrakeError *error) {
  const size_t flag_bytes = (size_t)model->mesh->element_count * sizeof *implicit;
  Planner planner = {estimate, model, request, implicit, plan, 0};
  const double max_step = request->max_step > 0 ? request->max_step : INFINITY;
  double limit;
  memset(implicit, 0, flag_bytes);
  TRY(step_estimate_measure(estimate, implicit, &limit, error));
  TRY(split_cost(model, implicit, false, cost, error));
  planner.explicit_cost = step_cost(model, cost, 0);
  *plan = (Plan){.explicit_step = fmin(max_step, STEP_SAFETY * limit),
                 .quadrature = space_quadrature_degree(model->mesh, &model->method),
                 .option_count = 1};
  /* A step that the explicit scheme could take is never too long to be accurate. */
  plan->step_limit =
      fmin(max_step, fmax(request->accuracy * model->flow_time, STEP_SAFETY * limit));
  TRY(weigh(&planner, plan->explicit_step, false, &plan->options[0], cost, error));

  if (request->implicit) {
    memcpy(implicit, request->implicit, flag_bytes);
  } else if (request->step > 0) {
    TRY(fit_to_step(&planner, limit, error));
  } else {
    TRY(search(&planner, error));
  }
  TRY(step_estimate_measure(estimate, implicit, &limit, error));
  plan->stable_limit = limit;
  if (!memchr(implicit, true, flag_bytes)) plan->step_limit = max_step;
  const double step =
      request->step > 0 ? request->step : fmin(STEP_SAFETY * limit, plan->step_limit);
  TRY(weigh(&planner, step, true, &plan->chosen, cost, error));
  enter_choice(plan);
  return STRAKE_OK;
}

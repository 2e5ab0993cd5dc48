/* A case's plan, as JSON. */
#include "simulation/sharing.h"
#include "simulation/simulation.h"

#include <cJSON.h>
#include <math.h>
#include <stdlib.h>

enum { PLAN_FORMAT = 1 };

typedef struct {
  cJSON *object;
  bool *complete; /* cleared when memory runs out */
} Target;

/* As in the summary, a value that is not finite is left out. */
static void add_number(Target target, const char *key, double value) {
  if (isfinite(value)) *target.complete &= cJSON_AddNumberToObject(target.object, key, value) != 0;
}

static void add_flag(Target target, const char *key, bool value) {
  *target.complete &= cJSON_AddBoolToObject(target.object, key, value) != NULL;
}

static void add_split(Target target, const SplitOption *split) {
  add_number(target, "implicit_elements", split->implicit_elements);
  if (split->implicit_elements > 0)
    *target.complete &= cJSON_AddStringToObject(target.object, "formulation",
                                                formulation_name(split->formulation)) != NULL;
  add_number(target, "step", split->step);
  add_number(target, "efficiency", split->efficiency);
  add_number(target, "predicted_speedup", split->speedup);
  add_number(target, "memory_bytes", round(split->memory_bytes));
  add_flag(target, "fits", split->fits);
}

static void add_notes(Target target, const Notes *notes) {
  cJSON *array = cJSON_AddArrayToObject(target.object, "notes");
  *target.complete &= array && !notes->incomplete;
  Note note;
  for (const char *rest = notes_lines(notes); array && notes_next(&rest, &note);)
    *target.complete &= cJSON_AddItemToArray(array, cJSON_CreateString(note.text));
}

static void add_costs(Target target, const SplitCost *cost) {
  const Target part = {cJSON_AddObjectToObject(target.object, "model_nanoseconds"),
                       target.complete};
  add_number(part, "explicit", cost->explicit_evaluation);
  add_number(part, "implicit_residual", cost->residual);
  add_number(part, "solve", cost->solve);
  add_number(part, "assembly", cost->assembly);
  add_number(part, "factoring", cost->factoring);
}

static void add_plan(Target target, const Setup *setup, const Plan *plan) {
  const SolverSettings *settings = &setup->settings;
  add_number(target, "format", PLAN_FORMAT);
  add_number(target, "dimension", DIM);
  add_number(target, "elements", mesh_whole_elements(setup->mesh));
  add_number(target, "order", settings->space.order);
  add_number(target, "quadrature", plan->quadrature);
  add_flag(target, "steady", settings->steady);
  if (!settings->steady) add_number(target, "end", settings->end);
  add_flag(target, "automatic_split", !settings->implicit);
  add_flag(target, "automatic_step", settings->step == 0);
  add_split(target, &plan->chosen);
  add_number(target, "explicit_step", plan->explicit_step);
  add_number(target, "step_limit", plan->step_limit);
  add_notes(target, &setup->notes);
  add_costs(target, &plan->cost);
  cJSON *options = cJSON_AddArrayToObject(target.object, "options");
  *target.complete &= options != NULL;
  for (int i = 0; options && i < plan->option_count; i++) {
    cJSON *option = cJSON_CreateObject();
    cJSON_AddItemToArray(options, option);
    add_split((Target){option, target.complete}, &plan->options[i]);
  }
}

static StrakeStatus print_plan(const Setup *setup, char **json, StrakeError *error) {
  Plan plan;
  TRY(solver_plan(setup->mesh, &setup->problem, &setup->settings, &plan, error));
  bool complete = true;
  cJSON *root = cJSON_CreateObject();
  add_plan((Target){root, &complete}, setup, &plan);
  if (complete) *json = cJSON_Print(root);
  cJSON_Delete(root);
  REQUIRE(*json, error, STRAKE_FAILURE, "out of memory for the plan");
  return STRAKE_OK;
}

StrakeStatus simulation_plan(const Job *job, char **json, StrakeError *error) {
  Setup *setup = NULL;
  StrakeStatus status = job_make_setup(job, FOR_PLAN, &setup, error);
  if (status == STRAKE_OK) status = print_plan(setup, json, error);
  setup_destroy(setup);
  status = ranks_agree(job->ranks, status, error);
  if (status != STRAKE_OK) {
    free(*json);
    *json = NULL;
  }
  return status;
}

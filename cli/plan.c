#include "command.h"
#include "display.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static void print_options(FILE *stream, const cJSON *plan) {
  if (cJSON_GetArraySize(member(plan, "options")) < 2) return;
  fprintf(stream, "\nSplits weighed\n  %9s %-7s %11s %11s %9s %10s\n", "implicit", "method", "step",
          "efficiency", "speed-up", "memory MB");
  for (const cJSON *option = member(plan, "options")->child; option; option = option->next) {
    const bool chosen = number(option, "implicit_elements") == number(plan, "implicit_elements") &&
                        strcmp(words(option, "formulation"), words(plan, "formulation")) == 0;
    fprintf(stream, "  %9.0f %-7s %11.3e %11.3f %9.2f %10.1f%s%s\n",
            number(option, "implicit_elements"), words(option, "formulation"),
            number(option, "step"), number(option, "efficiency"),
            number(option, "predicted_speedup"), number(option, "memory_bytes") / 1e6,
            chosen ? "  chosen" : "", is_true(option, "fits") ? "" : "  too large");
  }
}

static void print_plan(FILE *stream, const cJSON *plan) {
  fputs("Plan\n", stream);
  display_row(stream, "Mesh", "%.0f elements%s at order %.0f, quadrature degree %.0f",
              number(plan, "elements"), is_solid(plan) ? " in 3D" : "", number(plan, "order"),
              number(plan, "quadrature"));
  display_split(stream, plan, plan);
  if (member(plan, "formulation"))
    display_row(stream, "Implicit method", "%s", words(plan, "formulation"));
  if (is_true(plan, "steady")) return;
  display_row(stream, "Time", "to %g in about %.0f %s steps", number(plan, "end"),
              ceil(number(plan, "end") / number(plan, "step") - 1e-9),
              is_true(plan, "automatic_step") ? "automatic" : "fixed");
  if (is_true(plan, "automatic_step") && number(plan, "step") >= number(plan, "step_limit"))
    display_row(stream, "Limit", "%s", "the step is held by [time] accuracy or max_step");
  print_options(stream, plan);
}

static StrakeStatus plan_case(const Invocation *invocation, StrakeError *error) {
  StrakeCase *description = NULL;
  char *json = NULL;
  StrakeStatus status = load_case(invocation, &description, error);
  if (status == STRAKE_OK) status = strake_plan(description, &json, error);
  strake_case_destroy(description);
  if (status != STRAKE_OK) return status;
  cJSON *plan = cJSON_Parse(json);
  if (invocation->flags & FLAG_JSON) {
    fprintf(invocation->results, "%s\n", json);
  } else {
    const cJSON *notes = member(plan, "notes"), *note;
    cJSON_ArrayForEach(note, notes) print_note(invocation, note->valuestring);
    print_plan(invocation->results, plan);
  }
  cJSON_Delete(plan);
  free(json);
  return STRAKE_OK;
}

const Command PLAN_COMMAND = {
    .name = "plan",
    .operand = "CASE",
    .flags = FLAG_SET | FLAG_JSON,
    .purpose = "Check a case and show its split, step and memory",
    .details = "Also shows the predicted speed-up over all-explicit, and the splits weighed.\n"
               "Takes no step and writes no files.\n",
    .examples = "  strake plan wing.ini\n"
                "  strake plan wing.ini --set space.order=5 --json\n",
    .perform = plan_case,
};

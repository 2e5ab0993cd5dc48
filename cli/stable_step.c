#include "command.h"

enum { STABLE_STEP_FORMAT = 1 };

static bool pass_on_notes(void *invocation, const StrakeEvent *event) {
  if (event->kind == STRAKE_EVENT_NOTE) print_note(invocation, event->text);
  return true;
}

static StrakeStatus bisect(const Invocation *invocation, StrakeError *error) {
  StrakeOptions options = STRAKE_OPTIONS_INIT;
  options.threads = invocation->threads;
  options.observer = pass_on_notes;
  options.context = (void *)invocation;
  StrakeCase *description = NULL;
  StrakeSimulation *simulation = NULL;
  double step = 0;
  StrakeStatus status = load_case(invocation, &description, error);
  if (status == STRAKE_OK) status = strake_create(description, &options, &simulation, error);
  if (status == STRAKE_OK && invocation->restart)
    status = strake_load(simulation, invocation->restart, error);
  if (status == STRAKE_OK) status = strake_stable_step(simulation, &step, error);
  const int dimension = strake_simulation_dimension(simulation);
  strake_destroy(simulation);
  strake_case_destroy(description);
  if (status != STRAKE_OK) return status;

  if (invocation->flags & FLAG_JSON)
    fprintf(invocation->results, "{\"format\": %d, \"dimension\": %d, \"step\": %.17g}\n",
            STABLE_STEP_FORMAT, dimension, step);
  else
    fprintf(invocation->results, "Largest stable step: %.4g\n", step);
  return STRAKE_OK;
}

const Command STABLE_STEP_COMMAND = {
    .name = "stable-step",
    .operand = "CASE",
    .flags = FLAG_RESTART | FLAG_THREADS | FLAG_SET | FLAG_JSON,
    .purpose = "Find the largest stable step by bisection",
    .details = "Tries steps on the case's own split, from its initial flow or a checkpoint.\n"
               "Writes no files.\n",
    .examples = "  strake stable-step wing.ini\n"
                "  strake stable-step wing.ini --set split.implicit=none --json\n",
    .perform = bisect,
};

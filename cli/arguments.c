#include "arguments.h"

#include "suggest.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Flag flag;
  const char *name, *value, *purpose; /* no value: a switch */
} Option;

static const Option OPTIONS[] = {
    {FLAG_OUTPUT, "--output", "DIR", "the result folder (for wing.ini: ./wing-results)"},
    {FLAG_RESTART, "--restart", "FILE", "go on from a checkpoint, or a result folder's"},
    {FLAG_OVERWRITE, "--overwrite", NULL, "replace earlier results in the folder"},
    {FLAG_MAX_WALL_TIME, "--max-wall-time", "TIME",
     "checkpoint and stop after seconds or HH:MM:SS"},
    {FLAG_THREADS, "--threads", "N", "threads for each rank (all cores; 1 under MPI)"},
    {FLAG_SET, "--set", "SECTION.KEY=VALUE", "change the case; may be repeated"},
    {FLAG_JSON, "--json", NULL, "print JSON"},
    {FLAG_QUIET, "--quiet", NULL, "leave out the set-up summary and the progress"},
    {FLAG_HELP, "--help", NULL, "print this help"},
};
static const Option *const OPTIONS_END = OPTIONS + sizeof OPTIONS / sizeof *OPTIONS;

static bool takes(const Command *command, const Option *option) {
  return (command->flags | FLAG_HELP) & option->flag;
}

/* Seconds, or HH:MM:SS; NaN for anything else. */
static double parse_duration(const char *text) {
  double total = 0;
  for (int part = 0; part < 3; part++) {
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || signbit(value) || (part > 0 && value >= 60)) break;
    total = 60 * total + value;
    if (*end != ':') return !*end && part != 1 ? total : NAN;
    text = end + 1;
  }
  return NAN;
}

static StrakeStatus take_value(const Option *option, const char *value, Invocation *invocation,
                               StrakeError *error) {
  if (option->flag == FLAG_OUTPUT) invocation->output = value;
  if (option->flag == FLAG_RESTART) invocation->restart = value;
  if (option->flag == FLAG_SET) invocation->assignments[invocation->assignment_count++] = value;
  if (option->flag == FLAG_THREADS) {
    char *end = NULL;
    const long threads = strtol(value, &end, 10);
    if (*end || threads < 1 || threads > INT_MAX)
      return fail(error, STRAKE_BAD_INPUT, "--threads takes a whole number from 1 up, not \"%s\"",
                  value);
    invocation->threads = (int)threads;
  }
  if (option->flag == FLAG_MAX_WALL_TIME) {
    invocation->max_wall_time = parse_duration(value);
    if (!isfinite(invocation->max_wall_time) || invocation->max_wall_time <= 0)
      return fail(error, STRAKE_BAD_INPUT,
                  "--max-wall-time takes a positive number of seconds or HH:MM:SS, not \"%s\"",
                  value);
  }
  return STRAKE_OK;
}

static const Option *find_option(const Command *command, const char *name, StrakeError *error) {
  Suggestion suggestion = {.word = name};
  for (const Option *option = OPTIONS; option < OPTIONS_END; option++) {
    if (!takes(command, option)) continue;
    if (strcmp(name, option->name) == 0) return option;
    suggestion_offer(&suggestion, option->name);
  }
  if (suggestion.best)
    fail(error, STRAKE_BAD_INPUT, "`strake %s` has no option %s; did you mean %s?", command->name,
         name, suggestion.best);
  else
    fail(error, STRAKE_BAD_INPUT, "`strake %s` has no option %s; see `strake %s --help`",
         command->name, name, command->name);
  return NULL;
}

/* Moves `*next` past the option's value, where that is an argument of its own. */
static StrakeStatus take_option(const Command *command, const char *argument, char ***next,
                                Invocation *invocation, StrakeError *error) {
  if (strcmp(argument, "-h") == 0) argument = "--help";
  const size_t length = strcspn(argument, "=");
  char name[64];
  snprintf(name, sizeof name, "%.*s", (int)length, argument);
  const Option *option = find_option(command, name, error);
  if (!option) return STRAKE_BAD_INPUT;
  invocation->flags |= option->flag;

  const char *value = argument[length] ? argument + length + 1 : NULL;
  if (!option->value)
    return value ? fail(error, STRAKE_BAD_INPUT, "%s takes no value", name) : STRAKE_OK;
  if (!value && **next && strncmp(**next, "--", 2) != 0) value = *(*next)++;
  if (!value || !*value)
    return fail(error, STRAKE_BAD_INPUT, "%s needs a value: %s %s", name, name, option->value);
  return take_value(option, value, invocation, error);
}

StrakeStatus parse_arguments(const Command *command, char **arguments, Invocation *invocation,
                             StrakeError *error) {
  bool options_ended = false;
  while (*arguments && !(invocation->flags & FLAG_HELP)) {
    const char *argument = *arguments++;
    if (!options_ended && strcmp(argument, "--") == 0) {
      options_ended = true;
    } else if (!options_ended && argument[0] == '-' && argument[1]) {
      const StrakeStatus status = take_option(command, argument, &arguments, invocation, error);
      if (status != STRAKE_OK) return status;
    } else if (invocation->operand) {
      return fail(error, STRAKE_BAD_INPUT,
                  "`strake %s` takes one %s, but got \"%s\" and \"%s\"; quote a value with spaces",
                  command->name, command->operand, invocation->operand, argument);
    } else {
      invocation->operand = argument;
    }
  }
  if (invocation->operand || (invocation->flags & FLAG_HELP)) return STRAKE_OK;
  return fail(error, STRAKE_BAD_INPUT, "`strake %s` needs a %s; see `strake %s --help`",
              command->name, command->operand, command->name);
}

void print_command_help(const Command *command, FILE *stream) {
  fprintf(stream, "Usage: strake %s %s [OPTION...]\n\n%s.\n%s\nOptions:\n", command->name,
          command->operand, command->purpose, command->details);
  for (const Option *option = OPTIONS; option < OPTIONS_END; option++) {
    if (!takes(command, option)) continue;
    char usage[64];
    snprintf(usage, sizeof usage, "%s %s", option->name, option->value ? option->value : "");
    fprintf(stream, "  %-24s %s\n", usage, option->purpose);
  }
  fprintf(stream, "\nExamples:\n%s", command->examples);
}

/* The commands, and the command line as they receive it. */
#ifndef STRAKE_CLI_COMMAND_H
#define STRAKE_CLI_COMMAND_H

#include <strake/strake.h>

#include <stdio.h>

typedef enum {
  FLAG_OUTPUT = 1 << 0,
  FLAG_RESTART = 1 << 1,
  FLAG_OVERWRITE = 1 << 2,
  FLAG_MAX_WALL_TIME = 1 << 3,
  FLAG_THREADS = 1 << 4,
  FLAG_SET = 1 << 5,
  FLAG_JSON = 1 << 6,
  FLAG_QUIET = 1 << 7,
  FLAG_HELP = 1 << 8,
} Flag;

typedef struct {
  FILE *results, *messages; /* these lead nowhere except on rank 0 */
  double started;           /* by wall_clock() */
  const char *operand;
  unsigned flags; /* those given */
  const char *output, *restart;
  double max_wall_time; /* 0: none */
  int threads;          /* 0: the library's choice */
  int assignment_count;
  const char **assignments; /* of --set; has room for every argument */
} Invocation;

typedef struct {
  const char *name, *operand;
  unsigned flags; /* those that it takes, besides --help */
  const char *purpose, *details, *examples;
  StrakeStatus (*perform)(const Invocation *invocation, StrakeError *error);
} Command;

extern const Command RUN_COMMAND, PLAN_COMMAND, STABLE_STEP_COMMAND, MESH_COMMAND, INIT_COMMAND,
    REPORT_COMMAND;

/* Writes the error and returns `status`. */
StrakeStatus fail(StrakeError *error, StrakeStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The operand as a case, with each --set applied. NULL after a failure. */
StrakeStatus load_case(const Invocation *invocation, StrakeCase **description, StrakeError *error);

void print_note(const Invocation *invocation, const char *text);

/* Seconds since an arbitrary start. Safe in a signal handler. */
double wall_clock(void);

#endif

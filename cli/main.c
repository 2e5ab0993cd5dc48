#include "arguments.h"
#include "spin.h"
#include "suggest.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static const Command *const COMMANDS[] = {
    &RUN_COMMAND,    &PLAN_COMMAND, &STABLE_STEP_COMMAND, &MESH_COMMAND, &INIT_COMMAND,
    &REPORT_COMMAND, NULL,
};

static void print_help(FILE *stream) {
  fputs("Usage: strake COMMAND ARGUMENT [OPTION...]\n\n"
        "High-order compressible flow, implicit in thin cells and explicit elsewhere.\n\n"
        "Commands:\n",
        stream);
  for (const Command *const *command = COMMANDS; *command; command++) {
    const int width = fprintf(stream, "  %s %s", (*command)->name, (*command)->operand);
    fprintf(stream, "%*s%s\n", 20 - width, "", (*command)->purpose);
  }
  fputs("\nExamples:\n"
        "  strake init wing.msh > wing.ini   start a case for a Gmsh mesh, then edit it\n"
        "  strake run wing.ini               run it, then open wing-results/report.html\n"
        "  strake run --help                 a command's options and examples\n"
        "  strake --version\n\n"
        "Exit status: 0 done or interrupted; 2 bad usage or input;\n"
        "3 the flow could not be advanced; 1 any other failure.\n",
        stream);
}

static const Command *find_command(const char *name, StrakeError *error) {
  Suggestion suggestion = {.word = name};
  for (const Command *const *command = COMMANDS; *command; command++) {
    if (strcmp(name, (*command)->name) == 0) return *command;
    suggestion_offer(&suggestion, (*command)->name);
  }
  suggestion_offer(&suggestion, "--help");
  suggestion_offer(&suggestion, "--version");
  const char *extension = strrchr(name, '.');
  if (suggestion.best)
    fail(error, STRAKE_BAD_INPUT, "unknown command \"%s\"; did you mean `strake %s`?", name,
         suggestion.best);
  else if (extension && strcmp(extension, ".ini") == 0)
    fail(error, STRAKE_BAD_INPUT, "no command is given; did you mean `strake run %s`?", name);
  else
    fail(error, STRAKE_BAD_INPUT, "unknown command \"%s\"; see `strake --help`", name);
  return NULL;
}

static StrakeStatus dispatch(char **arguments, Invocation *invocation, StrakeError *error) {
  const char *name = *arguments++;
  if (!name) {
    print_help(invocation->messages);
    return fail(error, STRAKE_BAD_INPUT, "no command is given");
  }
  if (strcmp(name, "--version") == 0) {
    fprintf(invocation->results, "strake %s\n", strake_version());
    return STRAKE_OK;
  }
  if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
    invocation->flags |= FLAG_HELP;
    name = *arguments;
    if (!name) {
      print_help(invocation->results);
      return STRAKE_OK;
    }
  }
  const Command *command = find_command(name, error);
  if (!command) return STRAKE_BAD_INPUT;
  const StrakeStatus status = parse_arguments(command, arguments, invocation, error);
  if (status != STRAKE_OK) return status;
  if (!(invocation->flags & FLAG_HELP)) return command->perform(invocation, error);
  print_command_help(command, invocation->results);
  return STRAKE_OK;
}

int main(int argc, char **argv) {
  Invocation invocation = {.results = stdout, .messages = stderr, .started = wall_clock()};
  StrakeError error = {0};
  const Command *command = argc > 1 ? find_command(argv[1], &error) : NULL;
  if (command && (command->flags & FLAG_THREADS)) shorten_thread_spin(argv);
  int rank = 0;
  signal(SIGXFSZ, SIG_IGN); /* a limit on file size is then an error like a full disk */
  /* Without a launcher, Open MPI would start a daemon in case the program spawns processes. */
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  StrakeStatus status = strake_start(&rank, NULL, &error);
  FILE *nowhere = rank > 0 ? fopen("/dev/null", "we") : NULL;
  if (nowhere) invocation.results = invocation.messages = nowhere;
  invocation.assignments = calloc((size_t)argc + 1, sizeof *invocation.assignments);
  if (!invocation.assignments) status = fail(&error, STRAKE_FAILURE, "out of memory");

  if (status == STRAKE_OK) status = dispatch(argv + (argc > 0), &invocation, &error);
  if ((fflush(stdout) != 0 || ferror(stdout)) && status == STRAKE_OK)
    status = fail(&error, STRAKE_FAILURE, "cannot write to standard output: %s", strerror(errno));
  if (status != STRAKE_OK) fprintf(invocation.messages, "strake: error: %s\n", error.message);

  free(invocation.assignments);
  if (nowhere) fclose(nowhere);
  strake_finish();
  return (int)status;
}

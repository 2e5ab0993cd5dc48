#include "command.h"

#include <stdarg.h>
#include <time.h>

StrakeStatus fail(StrakeError *error, StrakeStatus status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  error->status = status;
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  return status;
}

StrakeStatus load_case(const Invocation *invocation, StrakeCase **description, StrakeError *error) {
  StrakeStatus status = strake_case_read(invocation->operand, description, error);
  for (int i = 0; status == STRAKE_OK && i < invocation->assignment_count; i++)
    status = strake_case_set(*description, invocation->assignments[i], error);
  if (status != STRAKE_OK) {
    strake_case_destroy(*description);
    *description = NULL;
  }
  return status;
}

void print_note(const Invocation *invocation, const char *text) {
  fprintf(invocation->messages, "strake: note: %s\n", text);
}

double wall_clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_write(StrakeError *error, StrakeStatus status, const char *format, ...) {
  if (!error) return;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
  error->status = status;
}

void error_prefix(StrakeError *error, const char *format, ...) {
  if (!error) return;
  char place[sizeof error->message];
  char cause[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(place, sizeof place, format, arguments);
  va_end(arguments);
  memcpy(cause, error->message, sizeof cause);
  error_write(error, error->status, "%s: %s", place, cause);
}

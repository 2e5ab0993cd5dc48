#ifndef STRAKE_BASE_ERROR_H
#define STRAKE_BASE_ERROR_H

#include "strake/status.h"

/* Writes the status and message; `error` may be NULL. */
void error_write(StrakeError *error, StrakeStatus status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts "<place>: " before the message that `error` holds. */
void error_prefix(StrakeError *error, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Writes the error and has `status` as its value. */
#define FAIL(error, status, ...) (error_write(error, status, __VA_ARGS__), (status))

#define REQUIRE(condition, error, status, ...)                                                     \
  do {                                                                                             \
    if (!(condition)) return FAIL(error, status, __VA_ARGS__);                                     \
  } while (0)

/* Passes a failure up. */
#define TRY(call)                                                                                  \
  do {                                                                                             \
    const StrakeStatus tried_ = (call);                                                            \
    if (tried_ != STRAKE_OK) return tried_;                                                        \
  } while (0)

#endif

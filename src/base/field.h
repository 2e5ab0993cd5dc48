/* A function of position and time, from an expression, a built-in formula or a user's callback. */
#ifndef STRAKE_BASE_FIELD_H
#define STRAKE_BASE_FIELD_H

#include <stdbool.h>

/* Called from one thread at a time. Whoever holds a field says how many values it gives. */
typedef struct {
  void (*evaluate)(void *context, const double *position, double time, double *values);
  void *context;
  bool unsteady; /* the values depend on time */
} Field;         /* absent when `evaluate` is NULL */

#endif

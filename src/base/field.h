/* A function of position and time, from an expression, a built-in formula or a user's callback. */
#ifndef STRAKE_BASE_FIELD_H
#define STRAKE_BASE_FIELD_H

#include <stdbool.h>

/* Called from one thread at a time. Whoever holds a field says how many values it gives. */
typedef struct {
  void (*evaluate)(void *context, const double *position, double time, double *values);
  void *context;
  bool unsteady; /* the values depend on time */
  /* Only where a call is costly: the same for a row of each array at a time. After a failure the
   * values are NaN, and it returns false. */
  bool (*evaluate_many)(void *context, int count, const double *positions, double time,
                        double *values);
} Field; /* absent when `evaluate` is NULL */

static inline bool field_evaluate_many(const Field *field, int count, int dimension,
                                       const double *positions, double time, int width,
                                       double *values) {
  if (field->evaluate_many)
    return field->evaluate_many(field->context, count, positions, time, values);
  for (int p = 0; p < count; p++)
    field->evaluate(field->context, positions + p * dimension, time, values + p * width);
  return true;
}

#endif

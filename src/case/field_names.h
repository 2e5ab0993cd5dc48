/* The arrays that a field file can hold. */
#ifndef STRAKE_CASE_FIELD_NAMES_H
#define STRAKE_CASE_FIELD_NAMES_H

#include "base/dimension.h"

typedef enum {
  FIELD_DENSITY,
  FIELD_VELOCITY,
  FIELD_PRESSURE,
  FIELD_TEMPERATURE,
  FIELD_MACH,
  FIELD_VORTICITY,
  FIELD_ADDED_VISCOSITY,
  FIELD_Q_CRITERION,
} FieldArray;

enum { FIELD_ARRAYS = DIM == 2 ? FIELD_Q_CRITERION : FIELD_Q_CRITERION + 1 };

#define FIELD_NAMES                                                                                \
  "density", "velocity", "pressure", "temperature", "mach", "vorticity", "added_viscosity",        \
      "q_criterion"

#endif

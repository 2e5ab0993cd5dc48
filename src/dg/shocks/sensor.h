/* Finds the viscosity that an element needs, from its own state alone and smoothly in it. */
#ifndef STRAKE_DG_SHOCKS_SENSOR_H
#define STRAKE_DG_SHOCKS_SENSOR_H

#include "dg/space.h"

/* All zero in an element that resolves its flow. */
typedef struct {
  AddedViscosity added;
  Lanes strength; /* the fall in velocity across the element, over the speed of sound */
  Lanes mach;     /* the most */
} ShockReading;

ShockReading shock_sense(const Space *space, const Batch *batch, const Lanes *coefficients);

/* The same, but zero unless a lane is so rough that it could hold a shock. */
ShockReading shock_look_for(const Space *space, const Batch *batch, const Lanes *coefficients);

#endif

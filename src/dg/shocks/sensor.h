/* Finds the viscosity that an element needs, from its own state alone and smoothly in it. */
#ifndef STRAKE_DG_SHOCKS_SENSOR_H
#define STRAKE_DG_SHOCKS_SENSOR_H

#include "dg/space.h"

/* Exactly zero in an element that resolves its flow. */
AddedViscosity shock_sense(const Space *space, const Batch *batch, const Lanes *coefficients);

typedef struct {
  Lanes strength; /* the lesser of a shock's du / c and dp / (rho c^2); or zero */
  Lanes mach;     /* the most in that element */
} ShockSigns;

ShockSigns shock_signs(const Space *space, const Batch *batch, const Lanes *coefficients);

#endif

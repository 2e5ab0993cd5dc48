/* How fast a case's gas is set moving, as a Mach number. */
#ifndef STRAKE_CASE_BUILDERS_PACE_H
#define STRAKE_CASE_BUILDERS_PACE_H

#include "case/case.h"

static const double NO_MACH = 1e-12; /* the round-off of an expression that is zero */

double flow_mach(const Gas *gas, const double *flow);

/* The values at the middle of a boundary face. */
void field_on_face(const Mesh *mesh, const Field *field, int face, double time, double *values);

/* The highest that the initial flow and the boundaries give at time zero, leaving out sound. */
double pace_given_mach(const Setup *setup);

/* A gas that is nowhere faster counts as at rest. */
double pace_rest_mach(const Setup *setup);

#endif

/* What nonreflecting outlets remember, which is a part of a state vector. All is local.
 *
 * An outlet holds p - p_given = density * sound * (u - speed), where u is the flow's speed through
 * it. Sound that leaves keeps to that at any `speed`, which follows u slowly and so brings the
 * pressure back. docs/method.md has the equations. */
#ifndef STRAKE_DG_OUTLETS_H
#define STRAKE_DG_OUTLETS_H

#include "dg/space.h"

/* Sets the memory to suit the flow, so that no wave enters at first. */
void outlets_start(Space *space, double time, Lanes *state);

/* Sets the outlets' boundary values for a step from `state`. */
void outlets_prepare(Space *space, double step, const Lanes *state);

/* Gives the result of that step, which ends at `time`, its memory. */
void outlets_advance(Space *space, double time, double step, const Lanes *state, Lanes *result);

/* The memory on an element's sides as a record, whose length each returns. It is empty but for an
 * owned element. `values` may be NULL to ask for that alone. */
int outlets_read(const Space *space, const Lanes *state, int element, double *values);
int outlets_write(const Space *space, Lanes *state, int element, const double *values);

#endif

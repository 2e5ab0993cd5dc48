/* Time averages of density, velocity, pressure, temperature and Mach number on a rank's elements.
 * They are summed at quadrature points, since they are not linear in the conserved variables. */
#ifndef STRAKE_OUTPUT_FIELDS_AVERAGE_H
#define STRAKE_OUTPUT_FIELDS_AVERAGE_H

#include "output/checkpoint/contents.h"

typedef struct Average Average;

/* Local. */
StrakeStatus average_create(Arena *arena, const Solution *solution, double from, int threads,
                            Average **average, StrakeError *error);

/* Takes over the checkpoint's average if that was asked for from the same time. Collective. */
StrakeStatus average_continue(Average *average, Checkpoint *checkpoint, StrakeError *error);

/* Adds the way from the last state added to the solution's present one. Local. */
void average_add(Average *average, double time, long steps);

/* Returns to a saved sum from before `steps`, or failing that to the oldest. Local. */
void average_rewind(Average *average, long steps);

AverageSpan average_span(const Average *average);
ElementData average_data(const Average *average);

#endif

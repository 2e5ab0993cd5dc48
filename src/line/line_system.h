/* Solves (1 - weight L) x = z, where L is the Jacobian along the lines of this rank's stacks.
 *
 * What flows out through a stack's end is lifted into the cell beyond, so x has the integrals of z,
 * but for what boundaries let through. That is exact, whatever the precision of the factors.
 * Calls are local. */
#ifndef STRAKE_LINE_LINE_SYSTEM_H
#define STRAKE_LINE_LINE_SYSTEM_H

#include "dg/space.h"
#include "line/stacks.h"

typedef struct LineSystem LineSystem;

/* The stacks are the implicit region. Each lies on one rank, with the cells beyond its ends. */
StrakeStatus line_system_create(Arena *arena, const Space *space, const Stacks *stacks,
                                const double scale[VARIABLES], LineSystem **result,
                                StrakeError *error);

/* Linearises at `state`, whose ghosts and boundary values are up to date. A singular system gives
 * STRAKE_FLOW_FAILED. */
StrakeStatus line_system_factor(LineSystem *system, const Lanes *state, double weight,
                                StrakeError *error);

/* In place, on the implicit elements of a state vector, with at most so many threads. */
void line_system_solve(LineSystem *system, int threads, Lanes *vector);

/* For each batch, what the last solve adds to it if it is explicit, or NULL for nothing. */
const Lanes *const *line_system_overflow(const LineSystem *system);

#endif

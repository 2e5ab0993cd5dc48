/* The preconditioner: an exact solve along each stack of thin cells, and within each other element.
 * A chain is such a stack or a single element. Its matrix is block tridiagonal, and its cells meet
 * only through what a face sees of them. Calls are local. */
#ifndef STRAKE_KRYLOV_CHAINS_H
#define STRAKE_KRYLOV_CHAINS_H

#include "dg/space.h"
#include "mesh/courses.h"

typedef struct Chains Chains;

/* Whether an element is thin enough to join a stack. */
bool is_chained(Course course);

StrakeStatus chains_create(Arena *arena, const Space *space, const double scale[VARIABLES],
                           Chains **result, StrakeError *error);

/* What the factors of the owned elements take. */
StrakeStatus chains_memory(const Mesh *mesh, int order, bool viscous, double *bytes,
                           StrakeError *error);

/* Of shift - d rate / d state, with a shift for each element of the mesh. A singular block gives
 * STRAKE_FLOW_FAILED. */
StrakeStatus chains_factor(Chains *chains, const Lanes *state, const double *shift,
                           StrakeError *error);

/* In place, on a vector in units of `scale`. */
void chains_solve(const Chains *chains, Lanes *vector);

#endif

/* The stable step of a patch of elements, from the outer eigenvalues of the explicit operator
 * itself: Arnoldi's method at the initial state, with the patch's surroundings held still. */
#ifndef STRAKE_SPLIT_SPECTRUM_H
#define STRAKE_SPLIT_SPECTRUM_H

#include "line/stacks.h"
#include "split/element_flow.h"
#include "time/tableau.h"

/* `outside` is 0 for the elements of the patch, all explicit, and 1 for the others. Gives a step of
 * zero when the initial state is not physical there. With `courses`, in 3D, all terms along them
 * are left out. */
StrakeStatus patch_stable_step(const Mesh *mesh, const Problem *problem, const SpaceMethod *method,
                               const Tableau *tableau, const FlowScales *scales,
                               const bool *implicit, const int *outside, const Course *courses,
                               double *step, StrakeError *error);

#endif

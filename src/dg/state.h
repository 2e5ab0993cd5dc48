/* A state vector, element by element. */
#ifndef STRAKE_DG_STATE_H
#define STRAKE_DG_STATE_H

#include "dg/space.h"

/* As [variable][mode]. Writing a batch's first element also fills its unused lanes. */
void state_read(const Space *space, const Lanes *state, int element, double *coefficients);
void state_write(const Space *space, Lanes *state, int element, const double *coefficients);

/* Projects a field of conserved variables on the elements held, ghosts too, in reference
 * coordinates. */
void state_project(const Space *space, const Field *conserved, Lanes *state);

void state_project_initial(const Space *space, Lanes *state);

/* The rest is collective. */

/* The integrals that the scheme conserves. */
void state_totals(const Space *space, const Lanes *state, double totals[VARIABLES]);

/* The L2 norm of each conserved variable's difference from a field of FLOW_VALUES. */
void state_errors(const Space *space, const Lanes *state, const Field *flow, double time,
                  double errors[VARIABLES]);

/* The implicit element in which a vector is largest, in units of `scale`; -1 on all ranks but its
 * owner. */
int state_largest_element(const Space *space, const Lanes *vector, const double scale[VARIABLES]);

/* STRAKE_FLOW_FAILED, naming the element, its position and any boundary there, if density or
 * pressure is not positive at a quadrature point of an element or face. */
StrakeStatus state_check(const Space *space, const Lanes *state, StrakeError *error);

#endif

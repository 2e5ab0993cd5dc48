/* The linear system of a Newton correction in the implicit region:
 *   (shift - d rate / d unknowns) correction = residual, with the linearised trace equations.
 * HDG condenses it to the traces; implicit DG solves it as it stands. Calls are collective. */
#ifndef STRAKE_HDG_IMPLICIT_SYSTEM_H
#define STRAKE_HDG_IMPLICIT_SYSTEM_H

#include "dg/space.h"
#include "linear/linear_solver.h"

typedef struct ImplicitSystem ImplicitSystem;

/* `scale` is a typical size of each conserved variable; it makes the system free of units.
 * Of `settings`, the threads, ranks and nodes are filled in here. */
StrakeStatus implicit_system_create(const Space *space, const double scale[VARIABLES],
                                    LinearSettings settings, ImplicitSystem **result,
                                    StrakeError *error);
void implicit_system_destroy(ImplicitSystem *system);

/* Linearises at `state`, which the operator has just evaluated. `local` is NULL, or for a step in
 * pseudo-time multiplies the shift in each element of the mesh. */
StrakeStatus implicit_system_assemble(ImplicitSystem *system, const Lanes *state, double shift,
                                      const double *local, Precision precision, StrakeError *error);
StrakeStatus implicit_system_factor(ImplicitSystem *system, StrakeError *error);

/* The largest entry of a correction in units of `scale`; infinite if one is not a number. */
typedef struct {
  double size;
  long linear_iterations;
} Correction;

/* Replaces the residual by the correction, and adds that to `state`. */
StrakeStatus implicit_system_correct(ImplicitSystem *system, Lanes *residual, Lanes *state,
                                     Correction *correction, StrakeError *error);

#endif

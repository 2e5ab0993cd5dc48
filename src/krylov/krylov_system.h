/* The linear system of a step in pseudo-time, (shift - d rate / d state) correction = residual,
 * solved without its matrix: GMRES on differences of the operator. All elements are implicit, in
 * DG. Calls are collective, but for the first. */
#ifndef STRAKE_KRYLOV_KRYLOV_SYSTEM_H
#define STRAKE_KRYLOV_KRYLOV_SYSTEM_H

#include "operator/operator.h"
#include "time/effort.h"

typedef struct KrylovSystem KrylovSystem;

/* Takes from a residual or a correction the parts on which the equations have no hold. */
typedef struct {
  void (*apply)(void *context, Lanes *vector);
  void *context;
} Projection;

/* `scale` is a typical size of each conserved variable. */
StrakeStatus krylov_system_create(Arena *arena, Operator *spatial, const double scale[VARIABLES],
                                  Projection projection, Effort *effort, KrylovSystem **result,
                                  StrakeError *error);

/* Linearises at `state`, which the operator has just evaluated. `local` multiplies the shift in
 * each element of the mesh. The preconditioner is made again if that is likely to pay. */
StrakeStatus krylov_system_prepare(KrylovSystem *system, const Lanes *state, double shift,
                                   const double *local, StrakeError *error);

/* Replaces the residual by its correction, with an error of about `tolerance` times that.
 * Linearises first at `state`, unless that is NULL. No convergence gives STRAKE_FLOW_FAILED. */
StrakeStatus krylov_system_solve(KrylovSystem *system, const Lanes *state, double tolerance,
                                 Lanes *residual, StrakeError *error);

#endif

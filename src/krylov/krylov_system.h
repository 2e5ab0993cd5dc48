/* The linear system of a step in pseudo-time, (shift - d rate / d state) correction = residual,
 * solved without its matrix: GMRES on differences of the operator. All elements are implicit, in
 * DG. Calls are collective, but for the first two. */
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

/* `scale` is a typical size of each conserved variable, and `step` the stable explicit step of each
 * element. The system is destroyed before its arena, even after a failure; NULL is fine. */
StrakeStatus krylov_system_create(Arena *arena, Operator *spatial, const double scale[VARIABLES],
                                  const double *step, Projection projection, Effort *effort,
                                  KrylovSystem **result, StrakeError *error);
void krylov_system_destroy(KrylovSystem *system);

/* Linearises at `state`, which the operator has just evaluated. `local` multiplies the shift in
 * each element of the mesh. The preconditioner is made again if that is likely to pay. */
StrakeStatus krylov_system_prepare(KrylovSystem *system, const Lanes *state, double shift,
                                   const double *local, StrakeError *error);

/* Replaces the residual by its correction, which leaves `tolerance` times as much.
 * Linearises first at `state`, unless that is NULL or too far from the preconditioner's. No
 * convergence gives STRAKE_FLOW_FAILED. */
StrakeStatus krylov_system_solve(KrylovSystem *system, const Lanes *state, double tolerance,
                                 Lanes *residual, StrakeError *error);

#endif

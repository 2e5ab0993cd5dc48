/* What a method must give linear_solver.h. */
#ifndef STRAKE_LINEAR_BACK_END_H
#define STRAKE_LINEAR_BACK_END_H

#include "linear/linear_solver.h"

typedef struct {
  size_t state_bytes; /* the state starts as zeros, and is released after a failed `create` too */
  StrakeStatus (*create)(void *state, const BlockMatrix *matrix, const LinearSettings *settings,
                         StrakeError *error);
  StrakeStatus (*factor)(void *state, Precision precision, StrakeError *error);
  StrakeStatus (*solve)(void *state, double *vector, long *iterations, StrakeError *error);
  void (*release)(void *state);
} LinearBackEnd;

extern const LinearBackEnd DIRECT_BACK_END;
extern const LinearBackEnd PETSC_BACK_END; /* only with STRAKE_MPI */

/* Factors in double precision that leave a larger residual, in a scaled trial system whose
 * right-hand side is of size 1, are of no use. */
#define ACCEPTED_TRIAL_RESIDUAL 1e-5

#define SINGULAR_SYSTEM "the implicit system is singular or not finite; use a smaller step"
#define RESIDUAL_NOT_FINITE "the residual of the implicit system is not finite; use a smaller step"

#endif

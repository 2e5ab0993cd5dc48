/* Solves systems with one pattern many times, from a factorisation or preconditioner that is kept.
 *
 * On several ranks each holds a part: the whole matrix and right-hand side are the sums of the
 * parts over the nodes that they share, and every rank gets the solution at all of its nodes.
 * Calls are then collective, and a failure is agreed by all ranks. */
#ifndef STRAKE_LINEAR_LINEAR_SOLVER_H
#define STRAKE_LINEAR_LINEAR_SOLVER_H

#include "base/ranks.h"
#include "linear/block_matrix.h"
#include "linear/dense.h"

typedef enum {
  LINEAR_DEFAULT, /* direct on one rank, PETSc on several or where it is given options */
  LINEAR_DIRECT,
  LINEAR_PETSC,
  LINEAR_KRYLOV, /* needs no matrix, so it is not for the functions below; steady runs only */
} LinearMethod;

typedef struct {
  LinearMethod method;
  const char *options; /* for PETSc; may be NULL */
  bool final;          /* no later solve mends one, so a Krylov method must go as far as an LU */
  int threads;
  const Ranks *ranks;
  const int *node_owner;  /* [nodes] the rank that owns each node; may be NULL on one rank */
  const int *node_number; /* [nodes] a name for each node that all ranks share; gaps are fine */
} LinearSettings;

/* Whether these settings do without complete factors, for the cost model. */
bool linear_is_iterative(LinearMethod method, const char *options, int rank_count);

typedef struct LinearSolver LinearSolver;

/* Analyses the pattern. `matrix` must outlive the solver. */
StrakeStatus linear_solver_create(const BlockMatrix *matrix, const LinearSettings *settings,
                                  LinearSolver **solver, StrakeError *error);
void linear_solver_destroy(LinearSolver *solver);

/* Takes the matrix's present values. `precision` is the least that the factors may have.
 * A singular matrix gives STRAKE_FLOW_FAILED, from an iterative method perhaps only in the solve.
 * PETSc options that turn out to be bad or unused give STRAKE_BAD_INPUT. */
StrakeStatus linear_solver_factor(LinearSolver *solver, Precision precision, StrakeError *error);

/* Replaces the right-hand side by the solution and adds any Krylov iterations to `*iterations`.
 * No convergence gives STRAKE_FLOW_FAILED. The direct solver allocates nothing here, unless the
 * matrix needed pivoting between blocks. A right-hand side that is not finite fails likewise. */
StrakeStatus linear_solver_solve(LinearSolver *solver, double *vector, long *iterations,
                                 StrakeError *error);

/* The size of a direct factorisation of a pattern, without its values, for the cost model. */
typedef struct {
  double blocks;         /* in both factors */
  double block_products; /* to factorise */
} FactorSize;
StrakeStatus linear_factor_size(int nodes, const int (*links)[2], size_t link_count,
                                FactorSize *size, StrakeError *error);

#endif

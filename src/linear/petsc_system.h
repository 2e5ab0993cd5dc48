/* The sum of the ranks' parts of a block matrix, scaled, as PETSc objects. Calls are collective. */
#ifndef STRAKE_LINEAR_PETSC_SYSTEM_H
#define STRAKE_LINEAR_PETSC_SYSTEM_H

#include "base/ranks_mpi.h"
#include "linear/linear_solver.h"
#include "linear/scaling.h"

#ifdef STRAKE_MPI
#include <petscmat.h>

typedef struct {
  const BlockMatrix *part;
  const Ranks *ranks;
  int threads;
  PetscInt size; /* of this rank's vectors */
  PetscInt *row; /* [nodes] the block row of each node in the whole matrix */
  Scaling scaling;
  double *block;
  Mat matrix;
  Vec right, solution;
  Vec mine;           /* has no array of its own */
  VecScatter to_mine; /* from `right` or `solution` */
  Mat rounded;        /* only multiplies, by `floats` */
  Arena arena;        /* of what follows */
  float *floats;      /* the part's scaled blocks */
  float *narrow;      /* [2 * size] a vector and its product */
  double *wide;       /* [size] */
} PetscSystem;

/* `system` starts as zeros, and is released after a failure too. */
PetscErrorCode petsc_system_create(const BlockMatrix *part, const LinearSettings *settings,
                                   PetscSystem *system);
void petsc_system_release(PetscSystem *system);

/* Takes the part's values, unless the scaling shows that the matrix is not `regular`. */
PetscErrorCode petsc_system_assemble(PetscSystem *system, bool *regular);

/* Makes `rounded` the assembled matrix in single precision, which halves the cost of a product. */
PetscErrorCode petsc_system_round(PetscSystem *system);

/* Sums the ranks' vectors into `right`, and gives each its share of `solution`. The first spoils
 * `vector`. */
PetscErrorCode petsc_system_put_right(PetscSystem *system, double *vector);
PetscErrorCode petsc_system_get_solution(PetscSystem *system, double *vector);
#endif

#endif

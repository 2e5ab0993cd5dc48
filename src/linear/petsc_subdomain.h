/* Solves on one rank's subdomain of an additive Schwarz preconditioner. Its factors are floats and
 * it uses threads, which PETSc's own do not; the Krylov method must thus be flexible. */
#ifndef STRAKE_LINEAR_PETSC_SUBDOMAIN_H
#define STRAKE_LINEAR_PETSC_SUBDOMAIN_H

#include "linear/block_lu.h"

#ifdef STRAKE_MPI
#include <petscksp.h>

/* Starts as zeros. */
typedef struct {
  int threads;
  bool strengthened; /* the factors are complete, if there is room for that */
  Arena arena;
  BlockMatrix matrix; /* PETSc's values, during a factorisation */
  Scaling ones;
  BlockLu lu;
} Subdomain;

/* Factorises the subdomain's present matrix and takes over its solves. `schwarz` is set up, with
 * one BAIJ block on this rank. Local. */
PetscErrorCode subdomain_factor(Subdomain *subdomain, PC schwarz, bool *regular);

/* Factorise again after either. */
void subdomain_strengthen(Subdomain *subdomain);
void subdomain_release(Subdomain *subdomain);
#endif

#endif

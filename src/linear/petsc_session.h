/* Keeps PETSc quiet, away from the process's options and locale, and from ending the process. */
#ifndef STRAKE_LINEAR_PETSC_SESSION_H
#define STRAKE_LINEAR_PETSC_SESSION_H

#include "base/ranks_mpi.h"

#ifdef STRAKE_MPI
#include <locale.h>
#include <petscsys.h>

typedef struct {
  const Ranks *ranks;
  PetscOptions options;
  bool has_options;
  locale_t plain_locale, host_locale;
  char complaint[512]; /* PETSc's first since entering */
} PetscSession;

/* Starts PETSc if nobody has. Close the session after a failure too. */
StrakeStatus petsc_session_open(PetscSession *session, const Ranks *ranks, const char *options,
                                StrakeError *error);
void petsc_session_close(PetscSession *session);

/* Every use of PETSc lies between these. Leaving turns PETSc's code into an agreed status. */
void petsc_session_enter(PetscSession *session);
StrakeStatus petsc_session_leave(PetscSession *session, PetscErrorCode code, StrakeError *error);

bool petsc_session_has_option(const PetscSession *session, const char *name);
bool petsc_session_has_prefix(const PetscSession *session, const char *prefix);

/* An error for an option that PETSc has not read by now. */
PetscErrorCode petsc_session_require_options_used(const PetscSession *session);
#endif

#endif

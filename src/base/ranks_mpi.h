/* For code that hands the ranks to an MPI library. */
#ifndef STRAKE_BASE_RANKS_MPI_H
#define STRAKE_BASE_RANKS_MPI_H

#include "base/ranks.h"

#ifdef STRAKE_MPI
#include <mpi.h>

/* MPI_COMM_SELF for NULL. */
MPI_Comm ranks_communicator(const Ranks *ranks);
#endif

#endif

/* For code that hands the ranks to an MPI library. */
#ifndef STRAKE_BASE_RANKS_MPI_H
#define STRAKE_BASE_RANKS_MPI_H

#include "base/ranks.h"

#ifdef STRAKE_MPI
#include <mpi.h>

/* MPI_COMM_SELF for NULL. */
MPI_Comm ranks_communicator(const Ranks *ranks);

/* Starts MPI, unless it runs already, and has `ranks_end_process` call `end` while MPI still runs.
 * Where this starts MPI, it also has it ended at exit. There is room for one such library. */
StrakeStatus ranks_host_library(void (*end)(void), StrakeError *error);
#endif

#endif

/* Gives each rank the set-up for its share of the mesh. Rank 0 reads and checks the whole, and lets
 * go of it before the solver takes its memory. Collective and agreed. */
#ifndef STRAKE_SIMULATION_SHARING_H
#define STRAKE_SIMULATION_SHARING_H

#include "case/case.h"
#include "simulation/engine.h"

/* Any shares will do for a plan. A run needs those that suit the plan, and its forecast. */
typedef enum { FOR_PLAN, FOR_RUN } Purpose;

/* The caller destroys `*setup`, also after a failure. */
StrakeStatus job_make_setup(const Job *job, Purpose purpose, Setup **setup, StrakeError *error);

/* The same from a set-up that rank 0 has already, and the others give as NULL. */
StrakeStatus setup_share_out(const Case *description, const Ranks *ranks, const Setup *whole,
                             Purpose purpose, Setup **setup, StrakeError *error);

#endif

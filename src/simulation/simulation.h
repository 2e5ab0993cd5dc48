/* A flow with its set-up, in one dimension. Calls are collective unless marked local. */
#ifndef STRAKE_SIMULATION_SIMULATION_H
#define STRAKE_SIMULATION_SIMULATION_H

#include "case/case.h"
#include "mesh/locate.h"
#include "output/solution.h"
#include "simulation/engine.h"
#include "solver/solver.h"

struct Simulation {
  Arena arena;
  StrakeOptions options; /* with the thread count settled */
  const Ranks *ranks;
  const PlaneServices *plane;
  Setup *setup;
  Solver *solver;
  Solution solution;
  MeshLocator *locator;              /* built for the first sample */
  const StrakeError *callback_fault; /* as in its Job */
  bool misled;                       /* the step control took a callback's failure for the flow's */
  bool captured_before; /* the last step; such a failure is no reason to capture shocks */
  SolverProgress corrected;
};

/* The members of an Engine. */
StrakeStatus simulation_create(const Job *job, Simulation **simulation, StrakeError *error);
void simulation_destroy(Simulation *simulation);
StrakeStatus simulation_advance(Simulation *simulation, double time, StrakeError *error);
double simulation_time(const Simulation *simulation);
double simulation_end_time(const Simulation *simulation);
StrakeStatus simulation_sample(Simulation *simulation, const double *position, double *flow,
                               StrakeError *error);
StrakeStatus simulation_sample_many(Simulation *simulation, size_t count, const double *positions,
                                    double *flows, bool *inside, StrakeError *error);
size_t simulation_solution(const Simulation *simulation, double *positions, double *flows,
                           double *weights, int *elements);
StrakeStatus simulation_forces(Simulation *simulation, const char *wall, double *force,
                               double *coefficients, StrakeError *error);
StrakeStatus simulation_save(Simulation *simulation, const char *path, StrakeError *error);
StrakeStatus simulation_load(Simulation *simulation, const char *path, StrakeError *error);
StrakeStatus simulation_stable_step(Simulation *simulation, double *step, StrakeError *error);
StrakeStatus simulation_run(const Job *job, const RunRequest *request, char **summary,
                            StrakeError *error);
StrakeStatus simulation_plan(const Job *job, char **json, StrakeError *error);
StrakeStatus tool_report(const Ranks *ranks, const char *folder, StrakeError *error);
StrakeStatus tool_describe_mesh(const char *path, bool json, char **text, StrakeError *error);

/* Whether the flow has reached `end`, or in a steady run its tolerance. Local. */
bool simulation_arrived(const Simulation *simulation, double end);

/* One step towards `stop`, or one steady iteration. The case's limit on those counts from the step
 * count `began_at`, so that a chain of restarts does not use it up. */
StrakeStatus simulation_step(Simulation *simulation, double stop, long began_at,
                             StrakeError *error);

/* The solver's, less what a callback's failure has taught it. Local; valid until the next call. */
const SolverProgress *simulation_progress(Simulation *simulation);

/* STRAKE_FLOW_FAILED if a callback has failed in this public call, and otherwise `status`. */
StrakeStatus simulation_check_callbacks(Simulation *simulation, StrakeStatus status,
                                        StrakeError *error);

/* Tells the observer, and gives its answer on this rank. Local. */
bool simulation_announce(const Simulation *simulation, StrakeEventKind kind, const char *text,
                         double end);

/* Tells the observer, and keeps the note for the results. Local, but the files get rank 0's. */
void simulation_note(const Simulation *simulation, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Notes, once, that a smooth body in an inviscid stream bears lift. */
StrakeStatus simulation_check_lift(Simulation *simulation, StrakeError *error);

#endif

/* All that one dimension's layers offer. Each set of them is linked into one object, whose only
 * global symbol is its table, so this header knows no dimension. include/strake/strake.h has the
 * contracts; the arguments come checked. */
#ifndef STRAKE_SIMULATION_ENGINE_H
#define STRAKE_SIMULATION_ENGINE_H

#include "base/ranks.h"
#include "case/syntax/case.h"
#include "strake/strake.h"

typedef struct Simulation Simulation;
typedef struct PlaneServices PlaneServices;

/* What a call on a case works with. `ranks` must outlive a simulation. */
typedef struct {
  const Case *description;
  const Ranks *ranks;
  StrakeOptions options; /* with the thread count settled */
  const PlaneServices *plane;
  const StrakeError *callback_fault; /* set while one has failed; NULL if none can */
} Job;

typedef struct {
  const char *folder, *restart;
  bool overwrite;
  double started; /* by clock_seconds() */
} RunRequest;

typedef struct {
  int dimension;
  const PlaneServices *plane; /* what the 2D engine does for an extruded run; NULL in the other */

  /* Either engine answers these, locally. */
  StrakeStatus (*case_dimension)(const Case *description, int *dimension, StrakeError *error);
  int (*mesh_dimension)(const char *path);
  int (*results_dimension)(const char *folder);

  StrakeStatus (*create)(const Job *job, Simulation **simulation, StrakeError *error);
  void (*destroy)(Simulation *simulation);
  StrakeStatus (*advance)(Simulation *simulation, double time, StrakeError *error);
  double (*time)(const Simulation *simulation);
  double (*end_time)(const Simulation *simulation);
  StrakeStatus (*sample)(Simulation *simulation, const double *position, double *flow,
                         StrakeError *error);
  StrakeStatus (*sample_many)(Simulation *simulation, size_t count, const double *positions,
                              double *flows, bool *inside, StrakeError *error);
  size_t (*solution)(const Simulation *simulation, double *positions, double *flows,
                     double *weights, int *elements);
  StrakeStatus (*forces)(Simulation *simulation, const char *wall, double *force,
                         double *coefficients, StrakeError *error);
  StrakeStatus (*save)(Simulation *simulation, const char *path, StrakeError *error);
  StrakeStatus (*load)(Simulation *simulation, const char *path, StrakeError *error);
  StrakeStatus (*stable_step)(Simulation *simulation, double *step, StrakeError *error);
  StrakeStatus (*run)(const Job *job, const RunRequest *request, char **summary,
                      StrakeError *error);
  StrakeStatus (*plan)(const Job *job, char **json, StrakeError *error);
  StrakeStatus (*report)(const Ranks *ranks, const char *folder, StrakeError *error);
  StrakeStatus (*describe_mesh)(const char *path, bool json, char **text, StrakeError *error);
  StrakeStatus (*starter_case)(const char *mesh_path, char **text, StrakeError *error);
} Engine;

extern const Engine ENGINE_2D, ENGINE_3D;

#endif

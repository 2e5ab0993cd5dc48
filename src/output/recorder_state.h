/* The inside of a recorder, shared by the files that make it up. */
#ifndef STRAKE_OUTPUT_RECORDER_STATE_H
#define STRAKE_OUTPUT_RECORDER_STATE_H

#include "output/fields/average.h"
#include "output/histories/histories.h"
#include "output/histories/statistics.h"
#include "output/recorder.h"
#include "output/walls/surface.h"

/* What a wall's force history says. A value that does not exist is NaN. */
typedef struct {
  Oscillation lift;
  double cd_mean, cl_mean;       /* over the lift's whole periods */
  double cd_average, cl_average; /* after average_from */
} WallStatistics;

typedef struct {
  int boundary;
  const char *key; /* in the summary */
  Separation separation;
  WallStatistics statistics;
} RecordedWall;

struct Recorder {
  Arena arena;
  RecorderSetup setup;
  const Ranks *ranks;
  long run_id;
  long last_steps; /* the step count of the newest row; -1 before the first */
  double volume, implicit_elements;
  double earlier_seconds, setup_seconds, output_seconds;
  Average *average; /* NULL when none is asked for */
  int wall_count;
  RecordedWall *walls;
  Forces *forces; /* by boundary */
  Columns columns;
  const char **probe_keys;
  MeshPlace *places;
  FlowSample *samples;
  Integrator *integrator; /* NULL with no integrals */
  const char **integral_keys;
  double *integrals;

  /* For rank 0 only. */
  int lock;
  double flushed_at;
  size_t rows_in_statistics;
  Histories histories;
  Series series;
  CheckpointRelay relay;
  char *summary;
};

double recorder_wall_seconds(const Recorder *recorder);

/* The split may change during a run. Collective. */
void recorder_count_implicit(Recorder *recorder);

/* A steady run's residual over its first; zero in other runs. */
static inline double relative_residual(const SolverProgress *progress) {
  return progress->first_residual > 0 ? progress->residual / progress->first_residual : 0;
}

/* Fills each wall's statistics from the flushed journal. For rank 0 only. */
StrakeStatus recorder_update_statistics(Recorder *recorder, StrakeError *error);

/* Writes summary.json. Without an outcome it leaves out the flow's values. For rank 0 only. */
StrakeStatus summary_write(Recorder *recorder, const RunState *state, const RunOutcome *outcome,
                           StrakeError *error);

#endif

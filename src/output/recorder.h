/* Writes a result folder; docs/results.md gives the formats.
 * Calls are collective and their failures are agreed. Every rank writes its part of the fields
 * and checkpoints, and rank 0 the rest. */
#ifndef STRAKE_OUTPUT_RECORDER_H
#define STRAKE_OUTPUT_RECORDER_H

#include "base/notes.h"
#include "output/checkpoint/checkpoint.h"
#include "output/histories/integrals.h"
#include "output/sample.h"

typedef struct Recorder Recorder;

/* All that it points to must outlive the recorder, except `restart`. */
typedef struct {
  const char *folder; /* made if need be, with its parents */
  bool overwrite;     /* remove another run's results, where they would be refused */

  /* The run to continue, or NULL. Its histories, averages and field series go on from the
   * checkpoint, in its own folder or another, at any order and on any mesh. */
  Checkpoint *restart;
  bool restart_afresh; /* the clock starts again, so carry nothing over; the file is still spared */

  const Solution *solution;
  const Problem *problem;
  const SolverSettings *settings;
  const Plan *plan;
  const char *case_name, *case_text; /* may be NULL */
  const Notes *notes;                /* read anew for each summary and checkpoint; may be NULL */
  int threads;
  double started; /* clock_seconds() when set-up began */

  int history_every; /* steps from row to row, where 0 means 1; the last state has a row too */
  double moment_centre[DIM];
  double rest_mach; /* a gas that is everywhere slower has no separation point */
  int probe_count;
  const Probe *probes;
  int integral_count;
  const Integral *integrals;
  bool average;        /* from the first recorded step at or after average_from */
  double average_from; /* so make it a stop of the time loop */
} RecorderSetup;

/* The run at one moment, beside the coefficients that Solution reads. */
typedef struct {
  const SolverProgress *progress;
  const Effort *effort;
  const WallPoint *wall_points; /* this rank's */
  int wall_point_count;
} RunState;

typedef enum { RUN_RUNNING, RUN_FINISHED, RUN_INTERRUPTED, RUN_FAILED } RunStatus;

typedef struct {
  RunStatus status;
  const char *message; /* why the run failed or stopped; may be NULL */
  double totals[VARIABLES];
  bool has_errors;
  double errors[VARIABLES]; /* from solver_errors */
} RunOutcome;

/* Refuses a probe outside the mesh, and a folder that is in use or holds another run's results,
 * before it changes anything. Leaves a summary with status `running`. */
StrakeStatus recorder_open(const RecorderSetup *setup, Recorder **recorder, StrakeError *error);

/* Adds a row to each history if one is due, and the state to the averages. Call it for the first
 * state and after every step. A step count that is already recorded is passed over. */
StrakeStatus recorder_step(Recorder *recorder, const RunState *state, StrakeError *error);

/* Drops the rows, fields and averaging of step counts from `steps` on. */
StrakeStatus recorder_rewind(Recorder *recorder, long steps, StrakeError *error);

/* Adds the state to the field series, unless that has this step count; writes the averages. */
StrakeStatus recorder_write_fields(Recorder *recorder, const RunState *state, StrakeError *error);

/* A restart takes this state as wholly recorded, so record its step and fields first.
 * A failure leaves the last checkpoint as it was. */
StrakeStatus recorder_write_checkpoint(Recorder *recorder, const RunState *state,
                                       StrakeError *error);

/* Flushes the histories, then writes the surface files and summary.json. It tries the summary
 * whatever else fails. Call it now and then with RUN_RUNNING, and last with the final status. */
StrakeStatus recorder_write_summary(Recorder *recorder, const RunState *state,
                                    const RunOutcome *outcome, StrakeError *error);

/* The text of the newest summary, on rank 0; NULL elsewhere. Valid until the next. Local. */
const char *recorder_summary_text(const Recorder *recorder);

/* Flushes what it can and frees the recorder, which may be NULL. Local. */
void recorder_close(Recorder *recorder);

#endif

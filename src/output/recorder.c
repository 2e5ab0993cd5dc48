/* What a recorder does while a run is going. */
#include "output/recorder_state.h"

#include "base/clock.h"
#include "output/fields/vtu.h"
#include "output/walls/surface.h"

#include <math.h>
#include <string.h>

static const double seconds_between_flushes = 1;

double recorder_wall_seconds(const Recorder *recorder) {
  return recorder->earlier_seconds + clock_seconds() - recorder->setup.started;
}

void recorder_count_implicit(Recorder *recorder) {
  const Solution *solution = recorder->setup.solution;
  recorder->implicit_elements = 0;
  for (int e = 0; e < solution->mesh->element_count; e++)
    recorder->implicit_elements += mesh_owns(solution->mesh, e) && solution->implicit[e];
  ranks_sum(recorder->ranks, &recorder->implicit_elements, 1);
}

/* Counts the time since `started` as output, and passes the status on. */
static StrakeStatus charge(Recorder *recorder, double started, StrakeStatus status) {
  recorder->output_seconds += clock_seconds() - started;
  return status;
}

static void update_forces(Recorder *recorder, const RunState *state) {
  if (recorder->wall_count == 0) return;
  forces_on_boundaries(recorder->setup.problem, recorder->ranks, state->wall_points,
                       state->wall_point_count, recorder->forces);
  forces_move_centre(recorder->setup.problem, recorder->setup.moment_centre, recorder->forces);
}

static void update_integrals(Recorder *recorder, const RunState *state) {
  const double time = recorder->setup.settings->steady ? 0 : state->progress->time;
  if (recorder->integrator) integrator_evaluate(recorder->integrator, time, recorder->integrals);
}

static StrakeStatus add_row(Recorder *recorder, const RunState *state, StrakeError *error) {
  const SolverProgress *progress = state->progress;
  const Effort *effort = state->effort;
  const double run[RUN_COLUMNS] = {progress->time,
                                   progress->steps,
                                   progress->step,
                                   effort->explicit_evaluations,
                                   effort->implicit_stages,
                                   effort->linear_solves,
                                   effort->linear_iterations,
                                   effort->factorizations,
                                   effort->rejected_steps,
                                   relative_residual(progress)};
  double *row;
  TRY(histories_add_row(&recorder->histories, &row, error));
  memcpy(row, run, sizeof run);
  for (int w = 0; w < recorder->wall_count; w++)
    memcpy(row + wall_column(w), &recorder->forces[recorder->walls[w].boundary],
           WALL_COLUMNS * sizeof *row);
  for (int p = 0; p < recorder->setup.probe_count; p++)
    memcpy(row + probe_column(&recorder->histories.columns, p), &recorder->samples[p],
           PROBE_COLUMNS * sizeof *row);
  for (int i = 0; i < recorder->setup.integral_count; i++)
    row[integral_column(&recorder->histories.columns, i)] = recorder->integrals[i];
  if (clock_seconds() < recorder->flushed_at + seconds_between_flushes) return STRAKE_OK;
  recorder->flushed_at = clock_seconds();
  return histories_flush(&recorder->histories, error);
}

static StrakeStatus record_row(Recorder *recorder, const RunState *state, StrakeError *error) {
  const RecorderSetup *setup = &recorder->setup;
  if (state->progress->steps <= recorder->last_steps) return STRAKE_OK;
  recorder->last_steps = state->progress->steps;
  update_forces(recorder, state);
  update_integrals(recorder, state);
  sample_solution(setup->solution, recorder->places, setup->probe_count, recorder->samples);
  return ON_ROOT(recorder->ranks, add_row(recorder, state, error), error);
}

StrakeStatus recorder_step(Recorder *recorder, const RunState *state, StrakeError *error) {
  const double started = clock_seconds();
  const long steps = state->progress->steps, every = recorder->setup.history_every;
  if (recorder->average) average_add(recorder->average, state->progress->time, steps);
  const bool due = every <= 1 || steps % every == 0;
  return charge(recorder, started, due ? record_row(recorder, state, error) : STRAKE_OK);
}

static StrakeStatus rewind_files(Recorder *recorder, long steps, StrakeError *error) {
  TRY(histories_rewind(&recorder->histories, steps, error));
  recorder->last_steps = histories_last_steps(&recorder->histories);
  relay_rewind(&recorder->relay, recorder->histories.journal.rows);
  return series_rewind(&recorder->series, steps, error);
}

StrakeStatus recorder_rewind(Recorder *recorder, long steps, StrakeError *error) {
  if (recorder->average) average_rewind(recorder->average, steps);
  TRY(ON_ROOT(recorder->ranks, rewind_files(recorder, steps, error), error));
  ranks_broadcast(recorder->ranks, 0, &recorder->last_steps, sizeof recorder->last_steps);
  return STRAKE_OK;
}

static StrakeStatus write_fields(Recorder *recorder, const SolverProgress *progress,
                                 StrakeError *error) {
  const Solution *solution = recorder->setup.solution;
  Series *series = &recorder->series;
  bool written = series_ends_at(series, progress->steps);
  ranks_broadcast(recorder->ranks, 0, &written, sizeof written);
  if (!written) {
    const ElementData conserved = conserved_data(solution);
    const FieldMark mark = {progress->time, progress->steps};
    TRY(vtu_write(series_path(series, series->count).text, solution, &conserved, mark.time, error));
    TRY(ON_ROOT(recorder->ranks, series_add(series, mark, error), error));
  }
  if (!recorder->average || !average_span(recorder->average).begun) return STRAKE_OK;
  const ElementData mean = average_data(recorder->average);
  return vtu_write(path_in(recorder->setup.folder, "average.vtu").text, solution, &mean,
                   average_span(recorder->average).to, error);
}

StrakeStatus recorder_write_fields(Recorder *recorder, const RunState *state, StrakeError *error) {
  const double started = clock_seconds();
  return charge(recorder, started, write_fields(recorder, state->progress, error));
}

static StrakeStatus write_checkpoint(Recorder *recorder, const RunState *state,
                                     StrakeError *error) {
  const RecorderSetup *setup = &recorder->setup;
  TRY(ON_ROOT(recorder->ranks, histories_flush(&recorder->histories, error), error));
  CheckpointHead head = checkpoint_head(setup->solution, setup->problem, state->progress,
                                        state->effort, setup->settings->steady, setup->case_text);
  head.run_id = recorder->run_id;
  head.info.notes = notes_lines(setup->notes);
  head.info.wall_seconds = recorder_wall_seconds(recorder);
  if (recorder->average) head.average = average_span(recorder->average);
  const ElementData mean = average_data(recorder->average);
  const RunRecords records = {recorder->histories.columns, recorder->histories.journal,
                              recorder->series.count, recorder->series.marks};
  TRY(checkpoint_write(path_in(setup->folder, "checkpoint.h5").text, &head, setup->solution, &mean,
                       &records, &recorder->relay, error));
  series_remove_dropped(&recorder->series);
  return STRAKE_OK;
}

StrakeStatus recorder_write_checkpoint(Recorder *recorder, const RunState *state,
                                       StrakeError *error) {
  const double started = clock_seconds();
  return charge(recorder, started, write_checkpoint(recorder, state, error));
}

/* Collective. */
static bool may_separate(const Recorder *recorder) {
  return recorder->wall_count > 0 && recorder->setup.problem->gas.viscosity > 0 &&
         sample_reaches_mach(recorder->setup.solution, recorder->setup.rest_mach);
}

static StrakeStatus find_separation(Recorder *recorder, Arena *scratch, const Surface *surfaces,
                                    StrakeError *error) {
  for (RecordedWall *wall = recorder->walls; wall < recorder->walls + recorder->wall_count; wall++)
    if (recorder->setup.problem->boundaries[wall->boundary].type != SLIP_WALL)
      TRY(surface_separation(scratch, &surfaces[wall->boundary], &wall->separation, error));
  return STRAKE_OK;
}

static StrakeStatus write_walls(Recorder *recorder, const Surface *surfaces, double time,
                                bool final, StrakeError *error) {
  TRY(histories_flush(&recorder->histories, error));
  /* Statistics read the whole history, so a run that is going renews them only as that grows. */
  const size_t rows = recorder->histories.journal.rows;
  if (final || rows - rows / 32 >= recorder->rows_in_statistics)
    TRY(recorder_update_statistics(recorder, error));
  for (int w = 0; w < recorder->wall_count; w++) {
    const Path stem =
        path_make("%s/surface-%s", recorder->setup.folder, recorder->histories.wall_stems[w]);
    TRY(surface_write(&surfaces[recorder->walls[w].boundary], stem.text, time, error));
  }
  return STRAKE_OK;
}

StrakeStatus recorder_write_summary(Recorder *recorder, const RunState *state,
                                    const RunOutcome *outcome, StrakeError *error) {
  const double started = clock_seconds();
  const RecorderSetup *setup = &recorder->setup;
  StrakeError first = {0};
  Arena scratch = {0};
  Surface *surfaces = NULL;
  recorder_count_implicit(recorder);
  update_forces(recorder, state);
  update_integrals(recorder, state);
  for (int w = 0; w < recorder->wall_count; w++)
    recorder->walls[w].separation = (Separation){NAN, NAN};
  const bool final = outcome->status != RUN_RUNNING;
  StrakeStatus status = final ? record_row(recorder, state, &first) : STRAKE_OK;
  if (status == STRAKE_OK)
    status = surfaces_gather(&scratch, setup->solution->mesh, setup->problem, recorder->ranks,
                             state->wall_points, state->wall_point_count, &surfaces, &first);
  if (status == STRAKE_OK && may_separate(recorder))
    status =
        ON_ROOT(recorder->ranks, find_separation(recorder, &scratch, surfaces, &first), &first);
  if (status == STRAKE_OK)
    status = ON_ROOT(recorder->ranks,
                     write_walls(recorder, surfaces, state->progress->time, final, &first), &first);
  arena_release(&scratch);
  charge(recorder, started, status);

  /* A run whose files are incomplete has not finished. */
  RunOutcome told = *outcome;
  if (status != STRAKE_OK && outcome->status == RUN_FINISHED) {
    told.status = RUN_FAILED;
    told.message = first.message;
  }
  const StrakeStatus summary =
      ON_ROOT(recorder->ranks, summary_write(recorder, state, &told, error), error);
  return status == STRAKE_OK ? summary : FAIL(error, status, "%s", first.message);
}

const char *recorder_summary_text(const Recorder *recorder) {
  return recorder->summary;
}

/* Mean, amplitude and frequency from the recorded force histories. */
#include "output/recorder_state.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* A lift coefficient that varies by less is steady. */
static const double lift_noise = 1e-5;

typedef struct {
  size_t column, count;
  double *time, *cd, *cl;
} WallHistory;

/* Keeps the last stretch with no gap, since a restart may have added the wall or left it out. */
static bool collect_row(void *context, const double *row) {
  WallHistory *history = context;
  Forces forces = {0};
  memcpy(&forces, row + history->column, WALL_COLUMNS * sizeof *row);
  if (!isfinite(row[COLUMN_TIME]) || !isfinite(forces.cd) || !isfinite(forces.cl)) {
    history->count = 0;
    return true;
  }
  history->time[history->count] = row[COLUMN_TIME];
  history->cd[history->count] = forces.cd;
  history->cl[history->count++] = forces.cl;
  return true;
}

static WallStatistics analyse(const RecorderSetup *setup, const WallHistory *history) {
  const Signal drag = {history->count, history->time, history->cd};
  const Signal lift = {history->count, history->time, history->cl};
  WallStatistics found = {.cd_mean = NAN, .cl_mean = NAN, .cd_average = NAN, .cl_average = NAN};
  if (setup->settings->steady || history->count == 0) return found;
  const double end = history->time[history->count - 1];
  if (setup->average && end > setup->average_from) {
    found.cd_average = signal_mean(drag, setup->average_from, end);
    found.cl_average = signal_mean(lift, setup->average_from, end);
    found.lift = signal_oscillation_from(lift, setup->average_from, lift_noise);
  }
  if (!found.lift.periods) found.lift = signal_settled_oscillation(lift, lift_noise);
  if (found.lift.periods) {
    found.cd_mean = signal_mean(drag, found.lift.from, found.lift.to);
    found.cl_mean = signal_mean(lift, found.lift.from, found.lift.to);
  }
  return found;
}

static StrakeStatus update(Recorder *recorder, Arena *scratch, StrakeError *error) {
  const Journal *journal = &recorder->histories.journal;
  WallHistory history = {0};
  ALLOCATE(scratch, history.time, journal->rows, error);
  ALLOCATE(scratch, history.cd, journal->rows, error);
  ALLOCATE(scratch, history.cl, journal->rows, error);
  for (int w = 0; w < recorder->wall_count; w++) {
    history.column = wall_column(w);
    history.count = 0;
    REQUIRE(journal_scan(journal, 0, collect_row, &history), error, STRAKE_FAILURE,
            "cannot read the histories back in %s: %s", recorder->setup.folder, strerror(errno));
    recorder->walls[w].statistics = analyse(&recorder->setup, &history);
  }
  recorder->rows_in_statistics = journal->rows;
  return STRAKE_OK;
}

StrakeStatus recorder_update_statistics(Recorder *recorder, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = recorder->wall_count ? update(recorder, &scratch, error) : STRAKE_OK;
  arena_release(&scratch);
  return status;
}

/* The history, force, probe and integral files, and the journal behind them. For rank 0 only. */
#ifndef STRAKE_OUTPUT_HISTORIES_HISTORIES_H
#define STRAKE_OUTPUT_HISTORIES_HISTORIES_H

#include "output/histories/columns.h"
#include "output/histories/journal.h"

/* The names of a wall's columns. A force file's header starts with FORCE_HEADER_START. */
extern const char *const force_names[WALL_COLUMNS];
#define FORCE_HEADER_START "time,cd,cl,cd_pressure,cd_friction,cl_pressure,cl_friction,cm,"

/* Their sums, where there are several walls. */
#define TOTAL_FORCES_FILE "total-forces.csv"

/* Every header ends with these. */
#define CONSTANT_COLUMNS ",format,dimension\n"

typedef struct {
  const char *folder;
  Columns columns;         /* this run's own, then those that only earlier runs had */
  const char **wall_stems; /* the NAME in each wall's file names */
  Journal journal;         /* a file with no name; it lacks the pending rows */
  double *pending;
  size_t pending_rows, pending_room;
  int file_count;
  struct HistoryFile *files;
} Histories;

/* Starts the files afresh, with the rows of an earlier run if those two arguments are not NULL.
 * Close the histories even if this fails. */
StrakeStatus histories_open(Histories *histories, Arena *arena, const char *folder,
                            const Columns *columns, const Columns *earlier_columns,
                            const Journal *earlier, StrakeError *error);

/* Gives a new last row, all NaN, for the caller to fill. */
StrakeStatus histories_add_row(Histories *histories, double **row, StrakeError *error);

/* After a failure, the files end with a whole line, and another call may complete them. */
StrakeStatus histories_flush(Histories *histories, StrakeError *error);

/* Drops the rows whose step count is `steps` or more. */
StrakeStatus histories_rewind(Histories *histories, long steps, StrakeError *error);

/* The step count of the last row that is flushed; -1 if there is none. */
long histories_last_steps(const Histories *histories);

/* Takes zeroed histories too. */
void histories_close(Histories *histories);

#endif

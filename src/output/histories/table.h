/* Reads the CSV files of a result folder. */
#ifndef STRAKE_OUTPUT_HISTORIES_TABLE_H
#define STRAKE_OUTPUT_HISTORIES_TABLE_H

#include "base/arena.h"

typedef struct {
  int column_count;
  size_t row_count;
  char **names;
  double **columns; /* [column][row]; NaN where the file has no number */
} Table;

/* The file may be growing: a last line with no end is left out. */
StrakeStatus table_read(Arena *arena, const char *path, Table *table, StrakeError *error);

/* NULL when there is no such column. */
const double *table_column(const Table *table, const char *name);

#endif

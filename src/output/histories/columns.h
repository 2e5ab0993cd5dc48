/* The layout of one recorded step: the run's columns, then each wall's, each probe's, and
 * the integrals. Checkpoints store rows like this, or without the last column of each wall, its
 * heat; their width tells. */
#ifndef STRAKE_OUTPUT_HISTORIES_COLUMNS_H
#define STRAKE_OUTPUT_HISTORIES_COLUMNS_H

#include "output/sample.h"
#include "output/walls/forces.h"

enum {
  COLUMN_TIME,
  COLUMN_STEPS,
  RUN_COLUMNS = 10,
  WALL_COLUMNS = DIM == 2 ? 11 : 21, /* the start of a Forces */
  PROBE_COLUMNS = DIM + 5,           /* the start of a FlowSample */
};
_Static_assert((DIM == 2 ? offsetof(Forces, cs) : sizeof(Forces)) == WALL_COLUMNS * sizeof(double),
               "a wall's columns");
_Static_assert(offsetof(FlowSample, curl) == PROBE_COLUMNS * sizeof(double), "a probe's columns");

typedef struct {
  int count;
  const char **names;
} NameList;

typedef struct {
  NameList walls, probes, integrals;
} Columns;

static inline size_t wall_column(int wall) {
  return RUN_COLUMNS + (size_t)wall * WALL_COLUMNS;
}

static inline size_t probe_column(const Columns *columns, int probe) {
  return wall_column(columns->walls.count) + (size_t)probe * PROBE_COLUMNS;
}

static inline size_t integral_column(const Columns *columns, int integral) {
  return probe_column(columns, columns->probes.count) + integral;
}

static inline size_t row_width(const Columns *columns) {
  return integral_column(columns, columns->integrals.count);
}

#endif

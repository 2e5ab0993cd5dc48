/* Rows of doubles in a file: the exact copy of the histories that checkpoints carry. */
#ifndef STRAKE_OUTPUT_HISTORIES_JOURNAL_H
#define STRAKE_OUTPUT_HISTORIES_JOURNAL_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  int descriptor;
  uint64_t offset; /* of the first row */
  size_t width, rows;
} Journal;

static inline uint64_t journal_bytes(const Journal *journal, size_t rows) {
  return (uint64_t)rows * journal->width * sizeof(double);
}

/* Returns false and sets errno to stop a scan. */
typedef bool RowVisitor(void *context, const double *row);

/* Visits the rows from `first` on. Returns false and sets errno on a failure. */
bool journal_scan(const Journal *journal, size_t first, RowVisitor *visit, void *context);

#endif

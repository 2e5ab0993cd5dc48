/* The list of field files, and fields.pvd. For rank 0 only. */
#ifndef STRAKE_OUTPUT_FIELDS_SERIES_H
#define STRAKE_OUTPUT_FIELDS_SERIES_H

#include "output/files/files.h"

/* Checkpoints store these as pairs of doubles. A field's number is its index. */
typedef struct {
  double time, steps;
} FieldMark;

/* Starts zeroed but for the folder. */
typedef struct {
  const char *folder;
  size_t count, room;
  FieldMark *marks;
  bool *present;  /* false where a restart did not find the file */
  size_t dropped; /* files from `count` up to this number were rewound, and await removal */
} Series;

Path series_path(const Series *series, size_t number);

/* Goes on from an earlier run's fields, and brings their files from `source` if it is not NULL. */
StrakeStatus series_continue(Series *series, const FieldMark *marks, size_t count,
                             const char *source, StrakeError *error);

/* Whether the newest field is of this step count. A missing file for it is forgotten. */
bool series_ends_at(Series *series, long steps);

/* Lists the file just written at series_path(series, series->count). */
StrakeStatus series_add(Series *series, FieldMark mark, StrakeError *error);

/* Takes fields from `steps` on off the list. Their files stay until series_remove_dropped, because
 * the last checkpoint may count on them. */
StrakeStatus series_rewind(Series *series, long steps, StrakeError *error);
void series_remove_dropped(Series *series);

size_t series_file_count(const Series *series);
void series_release(Series *series);

#endif

/* What a result folder holds. Any part may be absent. */
#ifndef STRAKE_REPORT_RESULTS_H
#define STRAKE_REPORT_RESULTS_H

#include "output/checkpoint/checkpoint.h"
#include "output/histories/table.h"

#include <cJSON.h>

typedef struct {
  const char *name;
  const cJSON *summary;
  Table surface;
} Wall;

enum { MAX_FAULTS = 8 };

typedef struct {
  Arena arena;
  const char *folder;
  cJSON *summary;
  Checkpoint *checkpoint;
  const CheckpointInfo *info;
  bool steady;
  int wall_count;
  Wall *walls;
  int fault_count;
  StrakeError faults[MAX_FAULTS]; /* of files that are there but cannot be read */
} Results;

/* Close the results whether or not this fails. */
StrakeStatus results_open(const char *folder, Results *results, StrakeError *error);
void results_close(Results *results);
void results_add_fault(Results *results, const StrakeError *fault);

/* A CSV file of the folder itself. It has no rows if it is absent or cannot be read. */
Table results_table(Results *results, Arena *arena, const char *name);

/* By a path of keys such as "reference.mach", from an object that may be NULL. Where there is no
 * such value, these give NULL, NaN and NULL. */
const cJSON *json_at(const cJSON *object, const char *path);
double json_number(const cJSON *object, const char *path);
const char *json_text(const cJSON *object, const char *path);

#endif

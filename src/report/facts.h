/* Labelled values of the summary, as tiles or as rows of a table. */
#ifndef STRAKE_REPORT_FACTS_H
#define STRAKE_REPORT_FACTS_H

#include "report/html.h"
#include "report/results.h"

/* Lists end with an empty fact. Those that the summary lacks are left out. */
typedef struct {
  const char *label, *path;
} Fact;

void fact_tile(FILE *out, const char *label, const char *value);
void facts_tiles(FILE *out, const cJSON *object, const Fact *facts);

/* A figure; nothing if the object has none of the facts. */
void facts_table(FILE *out, FigureWidth width, const char *title, const cJSON *object,
                 const Fact *facts);

#endif

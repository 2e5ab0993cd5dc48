/* Plans and summaries, laid out for a person. */
#ifndef STRAKE_CLI_DISPLAY_H
#define STRAKE_CLI_DISPLAY_H

#include "json.h"

#include <stdio.h>

void display_row(FILE *stream, const char *label, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The rows for the split, step, speed-up and memory; `run` has the element count. */
void display_split(FILE *stream, const cJSON *run, const cJSON *plan);

/* From the first and the last summary of a run. */
void display_setup(FILE *stream, const cJSON *summary, const char *folder);
void display_results(FILE *stream, const cJSON *summary, const char *folder);

#endif

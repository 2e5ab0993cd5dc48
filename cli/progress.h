/* A bar with the time left on a terminal, and occasional plain lines elsewhere. */
#ifndef STRAKE_CLI_PROGRESS_H
#define STRAKE_CLI_PROGRESS_H

#include "command.h"

typedef struct {
  double clock, fraction;
} ProgressMark;

/* Starts zeroed, and shows nothing until progress_start. */
typedef struct {
  FILE *stream;
  bool terminal, steady;
  bool bar_showing;
  ProgressMark first, older, newer; /* the time left comes from the pace since `older` */
  ProgressMark shown;
} Progress;

void progress_start(Progress *progress, FILE *stream, bool steady, const StrakeEvent *event);

/* Cheap when it shows nothing, as after most steps. `now` is wall_clock(). */
void progress_step(Progress *progress, const StrakeEvent *event, double now);

/* Removes the bar, so that other text can be printed. */
void progress_clear(Progress *progress);

#endif

/* The order in which one thread visits its batches and their faces.
 *
 * A batch's sides are made just before its first face and dropped after its last use, so only a
 * moving front of them exists and it stays in cache. Threads share nothing: each works out the
 * faces on its own border, and the sides of the batches beyond it. */
#ifndef STRAKE_DG_SCHEDULE_H
#define STRAKE_DG_SCHEDULE_H

#include "dg/space.h"

typedef enum {
  TASK_BEGIN,  /* make a batch's sides */
  TASK_FACE,   /* work out a face batch */
  TASK_FINISH, /* use a batch's sides */
} TaskKind;

typedef struct {
  TaskKind kind;
  int index;    /* of the batch or face batch */
  int slot;     /* that holds the batch's sides; for a face, the start of its sources' in `slots` */
  int upcoming; /* the batch of the next TASK_BEGIN */
  bool first;   /* no earlier schedule has this face batch */
} Task;

typedef struct {
  int first_batch, end_batch;
  int count;
  int local_count; /* the tasks before this one need no ghost */
  Task *tasks;
  int *slots;
  Lanes *storage; /* MAX_SIDES sides for each slot */
} Schedule;

/* Works out the tasks of schedules whose ranges of batches are set. */
StrakeStatus schedules_fill(Arena *arena, const Space *space, int count, Schedule *schedules,
                            StrakeError *error);

#endif

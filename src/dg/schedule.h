/* The order in which one thread visits its batches and their faces.
 *
 * A batch's sides are made just before its first face and dropped after its last use, so only a
 * moving front of them exists and it stays in cache. Threads share nothing: each works out the
 * faces on its own border, and the sides of the batches beyond it. So a schedule may be left off
 * after any batch. */
#ifndef STRAKE_DG_SCHEDULE_H
#define STRAKE_DG_SCHEDULE_H

#include "base/meeting.h"
#include "dg/space.h"

typedef enum {
  TASK_BEGIN,  /* make a batch's sides */
  TASK_FACE,   /* work out a face batch */
  TASK_FINISH, /* use a batch's sides */
} TaskKind;

typedef struct {
  TaskKind kind;
  int index; /* of the batch or face batch */
  int slot;  /* that holds the batch's sides; for a face, the start of its sources in `sides` */
  int next_begin, next_alike; /* the indices of the next TASK_BEGIN, and task of this kind */
  int first_cold, cold_count; /* for a face, its part of `cold` */
} Task;

typedef struct {
  Approach batches;
  int count;
  int local_count; /* the tasks before this one need no ghost */
  Task *tasks;
  int *sides;     /* places in `storage`, in units of a side */
  Lanes *storage; /* MAX_SIDES sides for each slot */
  /* Blocks that have waited so long that they may have left the cache. A task that fetches
   * has those that are wanted up to the next such task. */
  const Lanes **cold;
} Schedule;

/* An interior face has time to spare on the memory bus. In 2D the front is too short to need it. */
static inline bool task_fetches(const Space *space, const Task *task) {
  return DIM == 3 && task->kind == TASK_FACE && space->faces[task->index].kind != FACE_BOUNDARY;
}

/* Works out the tasks of schedules whose batches are set. */
StrakeStatus schedules_fill(Arena *arena, const Space *space, int count, Schedule *schedules,
                            StrakeError *error);

#endif

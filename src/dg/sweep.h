/* One threaded pass over a region: element sides, then faces, then elements, in cache. */
#ifndef STRAKE_DG_SWEEP_H
#define STRAKE_DG_SWEEP_H

#include "dg/face_terms.h"
#include "dg/halo.h"
#include "dg/schedule.h"

/* The next batches to begin and to finish. */
typedef struct {
  const Batch *begin, *finish;
} Upcoming;

typedef struct {
  const void *context;
  const Lanes *state; /* NULL, or what `begin` and `finish` read, for faces to fetch */
  void (*begin)(const void *context, const Batch *batch, Lanes *sides);
  /* A face on the border of two threads is seen by both. One that has a trace is `first` in only
   * one of them. */
  void (*face)(const void *context, const FaceBatch *face, FaceSides *sides, bool first);
  /* Returns a bit for each lane that is physical. */
  unsigned (*finish)(const void *context, const Batch *batch, const Lanes *sides,
                     Upcoming upcoming);
  SideContent input[REGIONS], output;
} Pass;

typedef struct {
  const Space *space;
  Region region;
  int threads;
  Schedule *schedules;   /* one for each thread */
  Meeting *meetings;     /* NULL if each thread has a range of its own */
  atomic_bool *face_met; /* for each face batch; NULL in a region without traces */
} Sweep;

StrakeStatus sweep_create(Arena *arena, const Space *space, Region region, Sweep *sweep,
                          StrakeError *error);

/* Ends the exchange `pending` once the work that needs no ghost is done.
 * Returns whether all of this rank's elements were physical. */
bool sweep_run(const Sweep *sweep, const Pass *pass, Halo *pending);

/* The same in parts, for a caller that has its own parallel region and a space without ghosts.
 * After the beginning, each thread takes its share once. */
void sweep_begin(const Sweep *sweep);
bool sweep_share(const Sweep *sweep, const Pass *pass, int thread);

/* The share of the batches that neither thread of a sweep on two has claimed yet. */
double sweep_unclaimed(const Sweep *sweep);

#endif

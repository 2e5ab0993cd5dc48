/* Shares a row of items among threads that seldom run equally fast.
 *
 * Two threads start from the ends of one range and stop where they meet. That makes no more borders
 * than halves would, and leaves most items in the cache of the core that had them last. */
#ifndef STRAKE_BASE_MEETING_H
#define STRAKE_BASE_MEETING_H

#include "base/simd.h"

#include <stdalign.h>
#include <stdatomic.h>

/* How many of its range's items a pair has yet to share out. There is one for each two threads. */
typedef struct {
  alignas(CACHE_LINE) atomic_int unclaimed;
} Meeting;

typedef struct {
  int first, end;
  bool backwards;
} Approach;

static inline int meeting_count(int threads) {
  return (threads + 1) / 2;
}

/* The range that a thread shares with the other of its `group`: of two, or of itself alone. */
static inline Approach approach_of(long items, int threads, int group, int thread) {
  const int first = thread - thread % group,
            end = first + group < threads ? first + group : threads;
  return (Approach){(int)(items * first / threads), (int)(items * end / threads), thread > first};
}

static inline int approach_item(Approach approach, int done) {
  return approach.backwards ? approach.end - 1 - done : approach.first + done;
}

/* Before the threads start. */
static inline void meetings_begin(Meeting *meetings, int items, int threads) {
  for (int thread = 0; thread < threads; thread += 2) {
    const Approach approach = approach_of(items, threads, 2, thread);
    atomic_init(&meetings[thread / 2].unclaimed, approach.end - approach.first);
  }
}

/* Returns how many more items are this thread's: a quarter of those left, or one, or none. */
static inline int meeting_claim(Meeting *meetings, int thread) {
  atomic_int *unclaimed = &meetings[thread / 2].unclaimed;
  const int seen = atomic_load(unclaimed), wanted = seen > 4 ? seen / 4 : 1;
  const int left = seen > 0 ? atomic_fetch_sub(unclaimed, wanted) : 0;
  return left >= wanted ? wanted : left > 0 ? left : 0;
}

#endif

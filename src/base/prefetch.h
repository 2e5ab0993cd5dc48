/* Asks for memory before it is needed. */
#ifndef STRAKE_BASE_PREFETCH_H
#define STRAKE_BASE_PREFETCH_H

#include "base/simd.h"

typedef enum { NEAR_CACHE, FAR_CACHE } CacheLevel;

/* For a constant number of bytes. They need not exist. */
INLINE void fetch_bytes(const void *start, int bytes, CacheLevel level) {
  EACH(line, 0, (bytes + CACHE_LINE - 1) / CACHE_LINE) {
    const char *address = (const char *)start + line * CACHE_LINE;
    if (level == NEAR_CACHE) __builtin_prefetch(address, 0, 3);
    if (level == FAR_CACHE) __builtin_prefetch(address, 0, 2);
  }
}

/* Works through some ranges a few lines at a time, since a burst of prefetches would stall. */
typedef struct {
  const char *next, *end;    /* of the range in hand */
  const Lanes *const *later; /* the other ranges' starts */
  int later_count, later_bytes;
  int pieces; /* in each of trickle_on */
} Trickle;

enum { TRICKLE_PIECE = 4 * CACHE_LINE };

/* Sets the pace at which so many calls of trickle_on get through all of it. */
INLINE void trickle_pace(Trickle *trickle, int calls) {
  const int bytes =
      (int)(trickle->end - trickle->next) + trickle->later_count * trickle->later_bytes;
  trickle->pieces = bytes / (TRICKLE_PIECE * calls) + 1;
}

INLINE void trickle_on(Trickle *trickle) {
  for (int i = 0; i < trickle->pieces; i++) {
    fetch_bytes(trickle->next, TRICKLE_PIECE, FAR_CACHE);
    trickle->next += TRICKLE_PIECE;
    if (trickle->next < trickle->end) continue;
    if (trickle->later_count-- == 0) {
      trickle->pieces = 0;
      return;
    }
    trickle->next = (const char *)*trickle->later++;
    trickle->end = trickle->next + trickle->later_bytes;
  }
}

#endif

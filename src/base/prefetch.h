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

/* Makes GCC add constant offsets to one register, where it would keep each sum in its own. */
INLINE const char *address_held(const char *address) {
  __asm__("" : "+r"(address));
  return address;
}

#endif

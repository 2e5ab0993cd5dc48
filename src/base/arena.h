/* Memory with one owner: everything taken from an arena is released together. */
#ifndef STRAKE_BASE_ARENA_H
#define STRAKE_BASE_ARENA_H

#include "base/error.h"

#include <stddef.h>

/* Starts as `{0}`. */
typedef struct {
  struct ArenaBlock *newest;
  size_t bytes;
} Arena;

/* Zeroed and aligned for SIMD; NULL when memory runs out. A count of zero is valid. */
void *arena_take(Arena *arena, size_t count, size_t size);
char *arena_copy_text(Arena *arena, const char *text);
void arena_release(Arena *arena);

#define ALLOCATE(arena, pointer, count, error)                                                     \
  do {                                                                                             \
    const size_t count_ = (size_t)(count);                                                         \
    (pointer) = arena_take(arena, count_, sizeof(__typeof__(*(pointer))));                         \
    REQUIRE(pointer, error, STRAKE_FAILURE,                                                        \
            "out of memory for %zu items; use a smaller mesh, order or implicit region", count_);  \
  } while (0)

#endif

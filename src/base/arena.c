#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = 64 };

struct ArenaBlock {
  struct ArenaBlock *older;
};

void *arena_take(Arena *arena, size_t count, size_t size) {
  const size_t overhead = sizeof(struct ArenaBlock) + ALIGNMENT;
  if (size != 0 && count > (PTRDIFF_MAX - overhead) / size) return NULL;
  /* calloc leaves large blocks untouched, so pages land near the thread that first uses them. */
  struct ArenaBlock *block = calloc(1, count * size + overhead);
  if (!block) return NULL;
  block->older = arena->newest;
  arena->newest = block;
  arena->bytes += count * size;
  char *start = (char *)(block + 1);
  return start + (ALIGNMENT - (uintptr_t)start % ALIGNMENT) % ALIGNMENT;
}

char *arena_copy_text(Arena *arena, const char *text) {
  const size_t size = strlen(text) + 1;
  char *copy = arena_take(arena, size, 1);
  if (copy) memcpy(copy, text, size);
  return copy;
}

void arena_release(Arena *arena) {
  /* The arena may itself live in one of its blocks. */
  struct ArenaBlock *block = arena->newest;
  *arena = (Arena){0};
  while (block) {
    struct ArenaBlock *older = block->older;
    free(block);
    block = older;
  }
}

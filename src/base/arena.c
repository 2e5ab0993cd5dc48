#include "base/arena.h"

#include "base/inline.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20 };

struct ArenaBlock {
  struct ArenaBlock *older;
  size_t mapped; /* bytes; zero for a block from the heap */
};

/* A large block is mapped: its pages cost nothing until used and go back to the system on release,
 * and huge pages spare the kernels that stream through it their address translations. */
static struct ArenaBlock *new_block(size_t bytes, size_t alignment) {
  const size_t total = sizeof(struct ArenaBlock) + alignment + bytes;
  if (alignment == ALIGNMENT) return calloc(1, total);
  struct ArenaBlock *block =
      mmap(NULL, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (block == MAP_FAILED) return NULL;
  block->mapped = total;
  return block;
}

void *arena_take(Arena *arena, size_t count, size_t size) {
  if (size != 0 && count > (PTRDIFF_MAX - (size_t)2 * HUGE_PAGE) / size) return NULL;
  const size_t bytes = count * size;
#ifdef SANITIZED /* only the heap is watched */
  const size_t alignment = ALIGNMENT;
#else
  const size_t alignment = bytes < HUGE_PAGE ? ALIGNMENT : HUGE_PAGE;
#endif
  struct ArenaBlock *block = new_block(bytes, alignment);
  if (!block) return NULL;
  block->older = arena->newest;
  arena->newest = block;
  arena->bytes += bytes;
  char *start = (char *)(block + 1);
  start += (alignment - (uintptr_t)start % alignment) % alignment;
  if (block->mapped) madvise(start, bytes - bytes % HUGE_PAGE, MADV_HUGEPAGE);
  return start;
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
    if (block->mapped) {
      munmap(block, block->mapped);
    } else {
      free(block);
    }
    block = older;
  }
}

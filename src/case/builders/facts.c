/* Lets a rank that holds part of a mesh build the set-up that the whole gave. */
#include "case/builders/builder.h"

#include <string.h>

typedef struct Fact {
  struct Fact *next;
  size_t bytes;
  char value[];
} Fact;

StrakeStatus builder_fact(Builder *builder, void *value, size_t bytes) {
  if (builder->told) {
    memcpy(value, builder->told, bytes);
    builder->told += bytes;
    return STRAKE_OK;
  }
  Fact *fact = arena_take(builder->kept, 1, sizeof *fact + bytes);
  REQUIRE(fact, builder->error, STRAKE_FAILURE, "out of memory");
  fact->bytes = bytes;
  memcpy(fact->value, value, bytes);
  *(builder->last_fact ? &builder->last_fact->next : &builder->setup->facts) = fact;
  builder->last_fact = fact;
  return STRAKE_OK;
}

StrakeStatus facts_tell(Arena *arena, const Ranks *ranks, const Setup *whole, const char **told,
                        StrakeError *error) {
  const Fact *first = ranks_self(ranks) == 0 ? whole->facts : NULL;
  size_t bytes = 0, filled = 0;
  for (const Fact *fact = first; fact; fact = fact->next) bytes += fact->bytes;
  ranks_broadcast(ranks, 0, &bytes, sizeof bytes);
  char *values;
  ALLOCATE_AGREED(ranks, arena, values, bytes, error);
  for (const Fact *fact = first; fact; filled += fact->bytes, fact = fact->next)
    memcpy(values + filled, fact->value, fact->bytes);
  ranks_broadcast(ranks, 0, values, bytes);
  *told = values;
  return STRAKE_OK;
}

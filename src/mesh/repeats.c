#include "mesh/repeats.h"

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Of all but the first number. It is exact for a pair. */
static int digest(const RepeatKey *key, int length) {
  if (length == 2) return key->number[1];
  uint64_t sum = 0;
  for (int i = 1; i < length; i++) sum = (sum + (uint32_t)key->number[i]) * 0x9E3779B97F4A7C15U;
  return (int)(sum >> 33);
}

static bool same_key(const KeyedItems *items, int a, int b) {
  const RepeatKey first = items->key_of(items->context, a),
                  second = items->key_of(items->context, b);
  return memcmp(&first, &second, sizeof first) == 0;
}

static StrakeStatus find(Arena *scratch, const KeyedItems *items, int *first, StrakeError *error) {
  Entry *entries;
  int count = 0;
  ALLOCATE(scratch, entries, items->count, error);
  for (int i = 0; i < items->count; i++) {
    const RepeatKey key = items->key_of(items->context, i);
    first[i] = i;
    if (key.number[0] >= 0)
      entries[count++] = (Entry){key.number[0], digest(&key, items->length), i};
  }
  TRY(entries_sort(entries, count, items->bound, error));
  for (int start = 0, run; start < count; start += run) {
    run = entries_run(entries, count, start);
    for (int i = start + 1; i < start + run; i++) {
      int match = start;
      while (items->length > 2 && match < i &&
             !same_key(items, entries[match].item, entries[i].item))
        match++;
      first[entries[i].item] = entries[match].item;
    }
  }
  return STRAKE_OK;
}

StrakeStatus find_repeats(KeyedItems items, int *first, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = find(&scratch, &items, first, error);
  arena_release(&scratch);
  return status;
}

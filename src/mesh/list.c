#include "mesh/list.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

void *list_grow(void *items, int *capacity, size_t size) {
  if (*capacity > INT_MAX / 2) return NULL;
  const int larger = *capacity ? 2 * *capacity : 16;
  void *grown = realloc(items, (size_t)larger * size);
  if (grown) *capacity = larger;
  return grown;
}

int entries_compare(const void *first, const void *second) {
  const Entry *a = first, *b = second;
  if (a->major != b->major) return a->major < b->major ? -1 : 1;
  if (a->minor != b->minor) return a->minor < b->minor ? -1 : 1;
  return (a->item > b->item) - (a->item < b->item);
}

static void sort_bucket(Entry *entries, int count) {
  enum { FEW = 24 };
  for (int i = 1; i < count; i++) {
    const Entry entry = entries[i];
    if (entries_compare(&entries[i - 1], &entry) <= 0) continue;
    if (count > FEW) {
      qsort(entries, (size_t)count, sizeof *entries, entries_compare);
      return;
    }
    int place = i;
    for (; place > 0 && entries_compare(&entries[place - 1], &entry) > 0; place--)
      entries[place] = entries[place - 1];
    entries[place] = entry;
  }
}

static StrakeStatus sort_with(Arena *scratch, Entry *entries, int count, int majors,
                              StrakeError *error) {
  int *next;
  Entry *copy;
  ALLOCATE(scratch, next, majors + 1, error);
  ALLOCATE(scratch, copy, count, error);
  memcpy(copy, entries, (size_t)count * sizeof *copy);
  for (int i = 0; i < count; i++) next[copy[i].major + 1]++;
  for (int m = 0; m < majors; m++) next[m + 1] += next[m];
  for (int i = 0; i < count; i++) entries[next[copy[i].major]++] = copy[i];
  for (int m = 0, start = 0; m < majors; start = next[m++])
    sort_bucket(entries + start, next[m] - start);
  return STRAKE_OK;
}

StrakeStatus entries_sort(Entry *entries, int count, int majors, StrakeError *error) {
  if (count == 0) return STRAKE_OK;
  Arena scratch = {0};
  const StrakeStatus status = sort_with(&scratch, entries, count, majors, error);
  arena_release(&scratch);
  return status;
}

int entries_run(const Entry *entries, int count, int first) {
  int end = first + 1;
  while (end < count && entries[end].major == entries[first].major &&
         entries[end].minor == entries[first].minor)
    end++;
  return end - first;
}

int entries_lower_bound(const Entry *entries, int count, int major, int minor) {
  const Entry key = {major, minor, INT_MIN};
  int low = 0;
  for (int high = count; low < high;) {
    const int middle = low + (high - low) / 2;
    if (entries_compare(&entries[middle], &key) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

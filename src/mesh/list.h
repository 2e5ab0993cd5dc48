/* Growing arrays, and a sort in linear time. */
#ifndef STRAKE_MESH_LIST_H
#define STRAKE_MESH_LIST_H

#include "base/arena.h"

/* Starts as `{0}`; the owner frees `items`. */
#define LIST(Item)                                                                                 \
  struct {                                                                                         \
    Item *items; /* NOLINT(bugprone-macro-parentheses): a type */                                  \
    int count, capacity;                                                                           \
  }

/* Doubles the capacity. NULL when memory runs out, and `items` then stays valid. */
void *list_grow(void *items, int *capacity, size_t size);

#define APPEND(list, error, ...)                                                                   \
  do {                                                                                             \
    if ((list).count == (list).capacity) {                                                         \
      void *grown_ = list_grow((list).items, &(list).capacity, sizeof *(list).items);              \
      REQUIRE(grown_, error, STRAKE_FAILURE, "out of memory; use a smaller mesh");                 \
      (list).items = grown_;                                                                       \
    }                                                                                              \
    (list).items[(list).count] = (__VA_ARGS__);                                                    \
    (list).count++;                                                                                \
  } while (0)

typedef struct {
  int major, minor, item;
} Entry;

/* Sorts by major (0 to `majors` - 1), minor and item. */
StrakeStatus entries_sort(Entry *entries, int count, int majors, StrakeError *error);

/* How many sorted entries from `first` on share its major and minor. */
int entries_run(const Entry *entries, int count, int first);

/* The place of the first sorted entry that is not before (major, minor). */
int entries_lower_bound(const Entry *entries, int count, int major, int minor);

/* For qsort and bsearch. */
int entries_compare(const void *first, const void *second);

#endif

/* Finds the items that are made of the same numbers, such as sides of the same vertices. */
#ifndef STRAKE_MESH_REPEATS_H
#define STRAKE_MESH_REPEATS_H

#include "mesh/list.h"

enum { MAX_KEY_LENGTH = 8 };

/* Starts as zero. An item whose first number is negative is like no other. */
typedef struct {
  int number[MAX_KEY_LENGTH];
} RepeatKey;

typedef struct {
  int count, bound; /* of the items, and above the first number of any key */
  int length;       /* of the keys */
  RepeatKey (*key_of)(const void *context, int item);
  const void *context;
} KeyedItems;

/* Points each item at the first that has its key. */
StrakeStatus find_repeats(KeyedItems items, int *first, StrakeError *error);

/* Puts the first `length` numbers in ascending order. */
static inline RepeatKey key_sorted(RepeatKey key, int length) {
  for (int i = 1; i < length; i++) {
    const int number = key.number[i];
    int place = i;
    for (; place > 0 && key.number[place - 1] > number; place--)
      key.number[place] = key.number[place - 1];
    key.number[place] = number;
  }
  return key;
}

#endif

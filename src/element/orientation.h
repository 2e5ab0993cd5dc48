/* How the coordinates of two sides that meet lie on each other.
 *
 * An orientation carries the first side's coordinates to the second's: it first flips the
 * coordinates whose bits are set, and then, with ORIENTATION_SWAP, exchanges the two. In 2D it is
 * always ORIENTATION_FLIP_FIRST, since both elements are anticlockwise. */
#ifndef STRAKE_ELEMENT_ORIENTATION_H
#define STRAKE_ELEMENT_ORIENTATION_H

#include "base/dimension.h"

enum {
  ORIENTATION_SAME = 0,
  ORIENTATION_FLIP_FIRST = 1,
  ORIENTATION_FLIP_SECOND = 2,
  ORIENTATION_SWAP = 4,
  ORIENTATIONS = DIM == 2 ? 2 : 8,
};

/* For a symmetric grid of `count` entries each way, numbered with the first coordinate fastest. */
static inline int orient_index(int orientation, int count, int index) {
  int first = index % count, second = index / count;
  if (orientation & ORIENTATION_FLIP_FIRST) first = count - 1 - first;
  if (orientation & ORIENTATION_FLIP_SECOND) second = count - 1 - second;
  return orientation & ORIENTATION_SWAP ? first * count + second : second * count + first;
}

static inline void orient_point(int orientation, const double from[SIDE_DIM], double to[SIDE_DIM]) {
  const int swap = (orientation & ORIENTATION_SWAP) != 0;
  for (int c = 0; c < SIDE_DIM; c++)
    to[(c + swap) % SIDE_DIM] = orientation >> c & 1 ? -from[c] : from[c];
}

static inline int orientation_flips_exchanged(int orientation) {
  return (orientation & ORIENTATION_SWAP) | (orientation & 1) << 1 | (orientation & 2) >> 1;
}

static inline int orientation_inverse(int orientation) {
  return orientation & ORIENTATION_SWAP ? orientation_flips_exchanged(orientation) : orientation;
}

/* `first`, and then `second`. */
static inline int orientation_then(int first, int second) {
  return first ^ (first & ORIENTATION_SWAP ? orientation_flips_exchanged(second) : second);
}

/* From a name for each corner of the two sides, in grid order; -1 if no orientation fits. */
static inline int orientation_between(const int *first, const int *second) {
  for (int orientation = 0; orientation < ORIENTATIONS; orientation++) {
    int corner = 0;
    while (corner < ON_SIDE(2) && first[corner] == second[orient_index(orientation, 2, corner)])
      corner++;
    if (corner == ON_SIDE(2)) return orientation;
  }
  return -1;
}

#endif

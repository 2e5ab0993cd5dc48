/* How the coordinates of two sides that meet lie on each other.
 *
 * An orientation carries the first side's coordinates (a, b) to the second's. On a square it first
 * flips the coordinates whose bits are set, and then, with ORIENTATION_SWAP, exchanges the two. A
 * triangle has ORIENTATION_SAME, ORIENTATION_SWAP, and four of its own that bring in its third
 * coordinate, c = -1 - a - b. In 2D it is always ORIENTATION_FLIP_FIRST, since both elements are
 * anticlockwise. */
#ifndef STRAKE_ELEMENT_ORIENTATION_H
#define STRAKE_ELEMENT_ORIENTATION_H

#include "element/shape.h"

enum {
  ORIENTATION_SAME = 0,
  ORIENTATION_FLIP_FIRST = 1,
  ORIENTATION_FLIP_SECOND = 2,
  ORIENTATION_SWAP = 4,
  ORIENTATION_TO_CB = 8,
  ORIENTATION_TO_AC,
  ORIENTATION_TO_BC,
  ORIENTATION_TO_CA,
  ORIENTATIONS = DIM == 2 ? 2 : 12,
};

bool orientation_suits(FaceShape face, int orientation);

/* For a symmetric grid of `count` entries along each edge, numbered with the first coordinate
 * fastest. */
int orient_index(FaceShape face, int orientation, int count, int index);

void orient_point(int orientation, const double from[SIDE_DIM], double to[SIDE_DIM]);

/* The same for a difference of points. */
void orient_step(int orientation, const double from[SIDE_DIM], double to[SIDE_DIM]);

int orientation_inverse(int orientation);

/* `first`, and then `second`; both suit one shape of face. */
int orientation_then(int first, int second);

/* From a name for each corner of the two sides, in grid order; -1 if no orientation fits. */
int orientation_between(FaceShape face, const int *first, const int *second);

#endif

/* Stacks: the cells of a region, in the order of their courses. */
#ifndef STRAKE_LINE_STACKS_H
#define STRAKE_LINE_STACKS_H

#include "mesh/courses.h"

/* Stack s has the cells from start[s] up to start[s + 1]. */
typedef struct {
  int count;
  int *start;
  StackCell *cells;
  int *above; /* for each element, the next in its stack or -1 */
} Stacks;

/* Those that this rank owns, each of which it must own whole. Every element of `region` must have a
 * course. */
StrakeStatus stacks_find(Arena *arena, const Mesh *mesh, const Course *courses, const bool *region,
                         Stacks *stacks, StrakeError *error);

static inline int stack_height(const Stacks *stacks, int stack) {
  return stacks->start[stack + 1] - stacks->start[stack];
}

enum { BOTTOM, TOP, ENDS };

/* The cell at one end of a stack, with `top` set to the side that faces outwards. */
StackCell stack_end(const Stacks *stacks, int stack, int end);

/* Join sets of base/sets.h: each stack's cells with those beyond its two ends, or the cells in
 * pieces of stacks no higher than `most`. */
void stacks_tie_whole(const Mesh *mesh, const Stacks *stacks, int *ties);
void stacks_tie_pieces(const Stacks *stacks, int most, int *ties);

#endif

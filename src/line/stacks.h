/* Stacks: chains of cells that are joined through opposite sides, along their thin direction. */
#ifndef STRAKE_LINE_STACKS_H
#define STRAKE_LINE_STACKS_H

#include "mesh/mesh.h"

enum { NO_SIDE = -1 };

/* How a stack would run through an element. */
typedef struct {
  int side;      /* the lower of the two opposite sides; NO_SIDE for a shape that has none */
  int cut;       /* a side at which it ends, since it would close into a ring; or NO_SIDE */
  double aspect; /* how many times thinner it is that way than along the next thinnest */
} Course;

/* For each element, from the geometry alone. */
StrakeStatus courses_choose(const Mesh *mesh, Course *courses, StrakeError *error);

/* The cell of `region`, or with NULL of the mesh, that continues an element's stack through `side`;
 * -1 where it ends. */
int stack_next(const Mesh *mesh, const Course *courses, const bool *region, int element, int side);

typedef struct {
  int element;
  int top;         /* the side that faces the stack's last cell, or lies beyond it */
  int orientation; /* from the numbering of the stack's lines to that side's nodes */
} StackCell;

/* The same cell with its opposite side on top. */
StackCell stack_cell_reversed(StackCell cell);

/* The cell across `top`, with the side that faces back on top; element -1 on a boundary. */
StackCell stack_cell_beyond(const Mesh *mesh, StackCell cell);

/* Stack s has the cells from start[s] up to start[s + 1]. */
typedef struct {
  int count;
  int *start;
  StackCell *cells;
} Stacks;

/* Every element of `region` must have a course. */
StrakeStatus stacks_find(Arena *arena, const Mesh *mesh, const Course *courses, const bool *region,
                         Stacks *stacks, StrakeError *error);

static inline int stack_height(const Stacks *stacks, int stack) {
  return stacks->start[stack + 1] - stacks->start[stack];
}

enum { BOTTOM, TOP, ENDS };

/* The cell at one end of a stack, with `top` set to the side that faces outwards. */
StackCell stack_end(const Stacks *stacks, int stack, int end);

/* Changes a partition so that each stack lies in one part, with the cells at its two ends, and the
 * parts have about as many stack cells each. */
StrakeStatus stacks_keep_whole(const Mesh *mesh, const Stacks *stacks, int parts, int *part,
                               StrakeError *error);

#endif

/* How chains of cells run through a mesh: joined through opposite sides, along their thin
 * direction. */
#ifndef STRAKE_MESH_COURSES_H
#define STRAKE_MESH_COURSES_H

#include "mesh/mesh.h"

enum { NO_SIDE = -1 };

/* How a stack would run through an element. */
typedef struct {
  int side;      /* the lower of the two opposite sides; NO_SIDE for a shape that has none */
  int cut;       /* a side at which it ends, since it would close into a ring; or NO_SIDE */
  double aspect; /* how many times thinner it is that way than along the next thinnest */
} Course;

/* For each element, from the geometry alone. A share has those of the whole. */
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

/* Moves one cell up its stack within `region`, which may be NULL; false at the end. */
bool stack_climb(const Mesh *mesh, const Course *courses, const bool *region, StackCell *cell);

#endif

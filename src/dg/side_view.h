/* What a side sees of its element: the values at its nodes, and with viscosity the derivatives
 * across, as [variable][block][node]. On a product shape that is a very sparse matrix. */
#ifndef STRAKE_DG_SIDE_VIEW_H
#define STRAKE_DG_SIDE_VIEW_H

#include "dg/reference.h"

typedef struct {
  int mode;
  double weight;
} ViewEntry;

typedef struct {
  int rows, modes; /* of one variable */
  int *start;      /* of each row's entries, and their end */
  ViewEntry *entries;
} SideView;

StrakeStatus side_view_create(Arena *arena, const Reference *reference, int side, int blocks,
                              SideView *view, StrakeError *error);

static inline int side_view_rank(const SideView *view) {
  return VARIABLES * view->rows;
}

/* Replaces the rows by an orthonormal basis of theirs: the fewest numbers that tell all that the
 * side sees. */
StrakeStatus side_view_orthonormalise(Arena *arena, SideView *view, StrakeError *error);

/* For `fields` sets of coefficients in one lane of a state. After that, writing what was read gives
 * coefficients in which the side sees the same. */
void side_view_read_lane(const SideView *view, const Lanes *from, int lane, int fields,
                         double *seen);
void side_view_write_lane(const SideView *view, const double *seen, int lane, int fields,
                          Lanes *to);

void side_view_apply(const SideView *view, const double *coefficients, double *seen);

/* matrix -= columns * view, where both have as many rows as the element has coefficients. */
void side_view_subtract(const SideView *view, const double *columns, double *matrix);

#endif

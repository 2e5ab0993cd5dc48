/* What a side sees of its element: the values at its nodes, and with viscosity the derivatives
 * across, as [variable][block][node]. On a product shape that is a very sparse matrix. */
#ifndef STRAKE_KRYLOV_SIDE_VIEW_H
#define STRAKE_KRYLOV_SIDE_VIEW_H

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

void side_view_apply(const SideView *view, const double *coefficients, double *seen);

/* matrix -= columns * view, where both have as many rows as the element has coefficients. */
void side_view_subtract(const SideView *view, const double *columns, double *matrix);

#endif

/* The order in which nodes are eliminated, and the fill that follows from it. */
#ifndef STRAKE_LINEAR_ORDERING_H
#define STRAKE_LINEAR_ORDERING_H

#include "linear/linear_solver.h"

/* Steps count the nodes in the order of their elimination. */
typedef struct {
  int *node;   /* [step] */
  int *step;   /* [node] */
  int *parent; /* [step] in the elimination tree; -1 at a root */
  int *later;  /* [step] the blocks right of the diagonal in that row of the upper factor */
  int *seen;   /* [step] work space */
  FactorSize size;
} Ordering;

/* Minimum degree or nested dissection, whichever fills less. Reads only the pattern. */
StrakeStatus ordering_choose(Arena *arena, const BlockMatrix *matrix, Ordering *ordering,
                             StrakeError *error);

/* Follows a change of `node`. Where `upper` is given, it gets each row's `later` steps in
 * ascending order, from the place that `upper_next` holds for the row; that place advances. */
void ordering_analyse(const BlockMatrix *matrix, Ordering *ordering, int *upper,
                      size_t *upper_next);

#endif

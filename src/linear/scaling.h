/* Factors for the rows and columns of a matrix that bring the size of each near 1, so
 * that pivots, tolerances and the range of a float mean the same in any units. */
#ifndef STRAKE_LINEAR_SCALING_H
#define STRAKE_LINEAR_SCALING_H

#include "linear/block_matrix.h"

#include <stdbool.h>

/* [nodes * block] each; powers of two, which add no rounding. */
typedef struct {
  double *row, *column;
} Scaling;

/* False when an entry is not finite, or a row or column is all zero. */
bool scaling_find(const BlockMatrix *matrix, Scaling *scaling);

/* Its steps, for a matrix whose parts lie on several ranks. The sizes are sums of magnitudes, so
 * they add over parts; those of the columns are measured once the rows have their factors. */
void scaling_measure_rows(const BlockMatrix *matrix, Scaling *scaling);
void scaling_measure_columns(const BlockMatrix *matrix, Scaling *scaling);
bool scaling_from_sizes(size_t count, double *sizes);

/* The scaled block at `index`, which lies in the row of `node`. */
void scaling_copy_block(const BlockMatrix *matrix, const Scaling *scaling, int node, int index,
                        double *block);

#endif

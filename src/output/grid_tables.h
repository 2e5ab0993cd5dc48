/* Polynomials and their slopes at the points of a grid. */
#ifndef STRAKE_OUTPUT_GRID_TABLES_H
#define STRAKE_OUTPUT_GRID_TABLES_H

#include "output/flow_grid.h"

/* A product shape has a factor for each axis, and a prism for its triangle and its last axis. Any
 * other has one, with all its modes and points. */
typedef struct {
  int modes, factor_count;
  struct GridFactor {
    int modes, points;
    double *value, *slope[DIM]; /* [point][mode]; a slope is NULL along another factor's axis */
  } factors[DIM];
} GridTables;

typedef enum { SOLUTION_BASIS, LATTICE_BASIS } TableBasis;

StrakeStatus grid_tables_make(Arena *arena, TableBasis basis, Shape shape, int order,
                              const GridPoints *points, GridTables *tables, StrakeError *error);

/* `slopes` are along the reference axes, and may be NULL. Works in flow->stage. */
void grid_tables_apply(const GridTables *tables, const Lanes *coefficients, const GridFlow *flow,
                       Lanes *values, Lanes *const *slopes);

#endif

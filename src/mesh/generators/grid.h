/* The structured grid behind the box and the ring. The first direction is numbered first. */
#ifndef STRAKE_MESH_GENERATORS_GRID_H
#define STRAKE_MESH_GENERATORS_GRID_H

#include "mesh/assembly/draft.h"
#include "mesh/sources.h"

typedef struct {
  int cells[DIM], order;
  CellShapes shapes;
  bool ring; /* the first direction closes on itself, and is each cell's second coordinate */
  const char *boundary[DIM][2]; /* names by direction and end; NULL around a ring */
  int layers;                   /* rows of cells in the element group "layers" */
  /* The point at these indices, which run from 0 to cells * grid_steps. */
  Coordinates (*place)(const void *context, const int index[DIM]);
  const void *context;
} Grid;

/* Between the points along a cell. Pyramids have their apex at its centre. */
static inline int grid_steps(CellShapes shapes, int order) {
  return DIM == 3 && (shapes == CELLS_MIXED || shapes == CELLS_PYRAMID) ? 2 * order : order;
}

/* Checks the counts, shapes and order alone, so that it may come before any allocation. */
StrakeStatus grid_check_size(const Grid *grid, StrakeError *error);

/* The part of that check which holds for any generated mesh. */
StrakeStatus check_generated_size(double cells, CellShapes shapes, int order, StrakeError *error);

/* Of the cells + 1 lines along an axis. */
StrakeStatus check_ascending(const double *lines, int cells, const char *owner, int axis,
                             StrakeError *error);

StrakeStatus grid_make_mesh(const Grid *grid, Mesh **mesh, StrakeError *error);

/* The coordinate at an index, between the lines that bound the cells. */
static inline double grid_coordinate(const double *lines, int order, int index) {
  const int cell = index / order, step = index % order;
  return step == 0 ? lines[cell] : lines[cell] + (lines[cell + 1] - lines[cell]) * step / order;
}

#endif

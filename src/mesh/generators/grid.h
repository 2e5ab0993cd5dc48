/* The structured grid behind both generators. Cells are numbered along the first direction first.
 */
#ifndef STRAKE_MESH_GENERATORS_GRID_H
#define STRAKE_MESH_GENERATORS_GRID_H

#include "mesh/plane.h"
#include "mesh/sources.h"

typedef struct {
  int cells[DIM], order;
  CellShapes shapes;
  bool ring; /* the first direction closes on itself, and is each cell's second coordinate */
  const char *boundary[DIM][2]; /* names by direction and end; NULL around a ring */
  int layers;                   /* rows of cells in the element group "layers" */
  /* The point at these indices, which run from 0 to cells * order. */
  Coordinates (*place)(const void *context, int i, int j);
  const void *context;
} Grid;

/* Checks the counts and order alone, so that it may come before any allocation. */
StrakeStatus grid_check_size(const Grid *grid, StrakeError *error);
StrakeStatus grid_make_mesh(const Grid *grid, Mesh **mesh, StrakeError *error);

/* The coordinate at an index, between the lines that bound the cells. */
static inline double grid_coordinate(const double *lines, int order, int index) {
  const int cell = index / order, step = index % order;
  return step == 0 ? lines[cell] : lines[cell] + (lines[cell + 1] - lines[cell]) * step / order;
}

#endif

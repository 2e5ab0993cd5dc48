/* The elements that fill a cell of a grid. Each dimension has its own pieces.c. */
#ifndef STRAKE_MESH_GENERATORS_PIECES_H
#define STRAKE_MESH_GENERATORS_PIECES_H

#include "mesh/sources.h"

/* In halves of the cell: the first vertex, and the end of each reference axis from there. */
typedef struct {
  Shape shape;
  int origin[DIM], end[DIM][DIM];
} Piece;

typedef struct {
  const Piece *pieces;
  int count;
} Filling;

Filling cell_filling(CellShapes shapes, const int cell[DIM]);

#endif

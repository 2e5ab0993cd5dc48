#include "mesh/generators/pieces.h"

static const Piece WHOLE = {QUADRILATERAL, {0, 0}, {{2, 0}, {0, 2}}};

/* The upper triangle of a cell is the lower one turned by half a turn. */
static const Piece HALVES[] = {{TRIANGLE, {0, 0}, {{2, 0}, {0, 2}}},
                               {TRIANGLE, {2, 2}, {{0, 2}, {2, 0}}}};

Filling cell_filling(CellShapes shapes, const int cell[DIM]) {
  const bool split =
      shapes == CELLS_TRIANGLE || (shapes == CELLS_MIXED && (cell[0] + cell[1]) % 2 == 1);
  return split ? (Filling){HALVES, 2} : (Filling){&WHOLE, 1};
}

#include "mesh/generators/pieces.h"

static const Piece WHOLE = {HEXAHEDRON, {0, 0, 0}, {{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}};

/* The triangles of a 2D grid, swept along z. */
static const Piece HALVES[] = {{PRISM, {0, 0, 0}, {{2, 0, 0}, {0, 2, 0}, {0, 0, 2}}},
                               {PRISM, {2, 2, 0}, {{0, 2, 0}, {2, 0, 0}, {2, 2, 2}}}};

/* Kuhn's, round the diagonal. Opposite sides of the cell are split alike. */
static const Piece SIXTHS[] = {{TETRAHEDRON, {0, 0, 0}, {{2, 0, 0}, {2, 2, 0}, {2, 2, 2}}},
                               {TETRAHEDRON, {0, 0, 0}, {{2, 0, 2}, {2, 0, 0}, {2, 2, 2}}},
                               {TETRAHEDRON, {0, 0, 0}, {{2, 2, 0}, {0, 2, 0}, {2, 2, 2}}},
                               {TETRAHEDRON, {0, 0, 0}, {{0, 2, 0}, {0, 2, 2}, {2, 2, 2}}},
                               {TETRAHEDRON, {0, 0, 0}, {{0, 0, 2}, {2, 0, 2}, {2, 2, 2}}},
                               {TETRAHEDRON, {0, 0, 0}, {{0, 2, 2}, {0, 0, 2}, {2, 2, 2}}}};

/* Round the centre. The first six fill the cell, and so do the last eight, which have the same
 * outside as two prisms. */
static const Piece STAR[] = {{PYRAMID, {0, 0, 0}, {{2, 0, 0}, {0, 2, 0}, {1, 1, 1}}},
                             {PYRAMID, {0, 0, 2}, {{0, 2, 2}, {2, 0, 2}, {1, 1, 1}}},
                             {PYRAMID, {0, 0, 0}, {{0, 2, 0}, {0, 0, 2}, {1, 1, 1}}},
                             {PYRAMID, {2, 0, 0}, {{2, 0, 2}, {2, 2, 0}, {1, 1, 1}}},
                             {PYRAMID, {0, 0, 0}, {{0, 0, 2}, {2, 0, 0}, {1, 1, 1}}},
                             {PYRAMID, {0, 2, 0}, {{2, 2, 0}, {0, 2, 2}, {1, 1, 1}}},
                             {TETRAHEDRON, {0, 0, 0}, {{2, 0, 0}, {0, 2, 0}, {1, 1, 1}}},
                             {TETRAHEDRON, {2, 2, 0}, {{0, 2, 0}, {2, 0, 0}, {1, 1, 1}}},
                             {TETRAHEDRON, {0, 0, 2}, {{0, 2, 2}, {2, 0, 2}, {1, 1, 1}}},
                             {TETRAHEDRON, {2, 2, 2}, {{2, 0, 2}, {0, 2, 2}, {1, 1, 1}}}};

/* In a mixed grid all sides along z are squares, and the ends of the cells in a column are alike.
 * So it conforms, and is periodic, with any number of cells. */
Filling cell_filling(CellShapes shapes, const int cell[DIM]) {
  if (shapes == CELLS_TETRAHEDRON) return (Filling){SIXTHS, 6};
  if (shapes == CELLS_PYRAMID) return (Filling){STAR, 6};
  const bool mixed = shapes == CELLS_MIXED;
  if (shapes == CELLS_HEXAHEDRON || (mixed && cell[0] % 2 == 0 && cell[1] % 2 == 0))
    return (Filling){&WHOLE, 1};
  return mixed && (cell[0] + cell[1] + cell[2]) % 2 == 1 ? (Filling){STAR + 2, 8}
                                                         : (Filling){HALVES, 2};
}

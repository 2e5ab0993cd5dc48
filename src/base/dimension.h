/* The layers that include this are compiled twice, with STRAKE_DIM set to 2 and to 3. */
#ifndef STRAKE_BASE_DIMENSION_H
#define STRAKE_BASE_DIMENSION_H

enum { DIM = STRAKE_DIM, SIDE_DIM = DIM - 1 };

/* Conserved variables, in storage order. */
enum { DENSITY = 0, MOMENTUM = 1, ENERGY = DIM + 1, VARIABLES = DIM + 2 };

/* The entries of a grid with `count` each way, on a side and in a cell. */
#define ON_SIDE(count) ((count) * (DIM == 2 ? 1 : (count)))
#define IN_CELL(count) ((count)*ON_SIDE(count))

#endif

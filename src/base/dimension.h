#ifndef STRAKE_BASE_DIMENSION_H
#define STRAKE_BASE_DIMENSION_H

enum { DIM = 2, SIDE_DIM = DIM - 1 };

/* Conserved variables, in storage order. */
enum { DENSITY = 0, MOMENTUM = 1, ENERGY = DIM + 1, VARIABLES = DIM + 2 };

#endif

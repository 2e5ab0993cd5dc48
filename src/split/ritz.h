#ifndef STRAKE_SPLIT_RITZ_H
#define STRAKE_SPLIT_RITZ_H

#include <complex.h>

enum { MAX_RITZ = 36 };

/* The eigenvalues of the leading `size` rows and columns of an upper Hessenberg matrix. */
void hessenberg_eigenvalues(int size, double matrix[MAX_RITZ + 1][MAX_RITZ],
                            double complex *eigenvalues);

#endif

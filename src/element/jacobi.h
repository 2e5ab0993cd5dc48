/* Jacobi polynomials for the weight (1 - x)^alpha on [-1, 1]; alpha = 0 gives Legendre's. */
#ifndef STRAKE_ELEMENT_JACOBI_H
#define STRAKE_ELEMENT_JACOBI_H

/* Degrees 0 to `degree`, with the classical normalisation. */
void jacobi_evaluate(int alpha, int degree, double x, double *values, double *derivatives);

/* The Gauss rule for that weight, ascending, with at most MAX_LINE_POINTS points. */
void jacobi_gauss(int alpha, int count, double *points, double *weights);

#endif

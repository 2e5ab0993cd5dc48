/* The polynomial that stands for values at a face's quadrature points. On a square it passes
 * through them. A triangle's rule has more points than the polynomials that it can tell apart, so
 * there it is their projection. */
#ifndef STRAKE_OUTPUT_WALLS_SOLID_FACE_FIT_H
#define STRAKE_OUTPUT_WALLS_SOLID_FACE_FIT_H

#include "element/triangle.h"

typedef struct FaceFit {
  FaceShape shape;
  int count, degree;
  double gauss[MAX_LINE_POINTS];                        /* on a square */
  double weighted[MAX_SIDE_POINTS][MAX_TRIANGLE_MODES]; /* on a triangle: weight times mode */
} FaceFit;

/* False, and `fit` as it was, if no rule of quadrature_for_face has that many points. */
bool face_fit_make(FaceShape shape, int count, FaceFit *fit);

/* What each point's value counts for at a place on the face. */
void face_fit_shares(const FaceFit *fit, const double along[SIDE_DIM], double *shares);

#endif

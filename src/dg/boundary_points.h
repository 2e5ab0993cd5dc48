/* The flow on boundary faces, outside a sweep. */
#ifndef STRAKE_DG_BOUNDARY_POINTS_H
#define STRAKE_DG_BOUNDARY_POINTS_H

#include "dg/face_points.h"

/* What a face batch's side brings to its flux. Local. */
void boundary_points(const Space *space, const FaceBatch *face, const Lanes *state,
                     const Lanes *gradient, Point *points);

/* The values, and their derivatives along the face. Local. */
void boundary_points_along(const Space *space, const FaceBatch *face, const Lanes *state,
                           Point *points);

#endif

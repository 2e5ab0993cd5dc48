/* Tells a boundary's true corners from those that straight faces make of a curve or a curved
 * surface. */
#ifndef STRAKE_MESH_CORNERS_H
#define STRAKE_MESH_CORNERS_H

#include "mesh/mesh.h"

typedef struct {
  double facet_angle; /* the sharpest corner that stands for a curve, in radians; 0: none does */
  double facet_at[DIM];
  bool on_smooth_body; /* some of it lies on a closed body with no sharp edge */
} BoundaryShape;

/* `part` gives each face its index in `shapes`, or -1 to leave it out. A curve may run through
 * several parts. The shapes start as zero. */
StrakeStatus mesh_find_corners(const Mesh *mesh, const int *part, BoundaryShape *shapes,
                               StrakeError *error);

#endif

#ifndef STRAKE_DG_WALL_POINT_H
#define STRAKE_DG_WALL_POINT_H

#include "base/dimension.h"

/* The load at one quadrature point of a wall, from the scheme's own numerical flux.
 * The force on the body is the sum of area * (pressure * normal + friction).
 * A face's points are those of quadrature_for_face at the plan's degree, on its element's side.
 */
typedef struct {
  int boundary; /* index in Problem.boundaries */
  int face;     /* of the mesh */
  double position[DIM];
  double normal[DIM]; /* out of the fluid */
  double area;        /* quadrature weight times surface measure */
  double pressure;
  double friction[DIM];
  double heat_flux; /* into the fluid */
} WallPoint;

#endif

/* A curve along a wall, with the fluid on its left when the wind blows to the right and lift is up,
 * and where the flow leaves it. */
#ifndef STRAKE_OUTPUT_WALLS_WALL_LINE_H
#define STRAKE_OUTPUT_WALLS_WALL_LINE_H

#include "output/walls/forces.h"

typedef struct {
  double shear;      /* along the order of the points */
  double length;     /* quadrature weight times measure */
  double downstream; /* its position along the wind */
  double pressure;
  double bearing; /* radians from upstream to the normal into the fluid, over the top */
  bool upper;     /* the fluid lies above it */
} LinePoint;

/* The tangent points the way that the line runs. `point->area` is a length here. */
LinePoint line_point(const ForceScales *reference, const WallPoint *point,
                     const double tangent[DIM]);

/* Made of stretches that each have the same Gauss points. */
typedef struct {
  const LinePoint *points;
  int face_points, count;
  bool closed;
} WallLine;

typedef struct {
  int stretch;  /* -1: nowhere */
  double along; /* from -1 to 1 */
  bool rounded; /* the wall curves away from the stream there */
} LinePlace;

/* The first change from attached to reversed flow on the upper surface. */
LinePlace wall_line_separation(const WallLine *line);

#endif

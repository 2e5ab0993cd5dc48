/* The part of mesh/motion.h that belongs to 2D. */
#ifndef STRAKE_MESH_PLANE_TURNS_H
#define STRAKE_MESH_PLANE_TURNS_H

#include "mesh/vectors.h"

static inline double cross(Coordinates a, Coordinates b) {
  return a.x * b.y - a.y * b.x;
}

static inline double determinant(const Coordinates columns[DIM]) {
  return cross(columns[0], columns[1]);
}

/* Anticlockwise from a to b, between -pi and pi. */
static inline double angle_between(Coordinates a, Coordinates b) {
  return atan2(cross(a, b), dot(a, b));
}

static inline Coordinates turned(double angle, Coordinates a) {
  if (angle == 0) return a;
  const double c = cos(angle), s = sin(angle);
  return (Coordinates){c * a.x - s * a.y, s * a.x + c * a.y};
}

/* A turn about the origin, then a shift. */
typedef struct {
  double turn;
  Coordinates shift;
} Motion;

static inline Coordinates turned_by(Motion motion, Coordinates a) {
  return turned(motion.turn, a);
}

#endif

/* The part of mesh/motion.h that belongs to 3D. */
#ifndef STRAKE_MESH_SOLID_TURNS_H
#define STRAKE_MESH_SOLID_TURNS_H

#include "mesh/vectors.h"

#include <float.h>

static inline Coordinates cross(Coordinates a, Coordinates b) {
  return (Coordinates){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double determinant(const Coordinates columns[DIM]) {
  return dot(columns[0], cross(columns[1], columns[2]));
}

/* The part of a vector that is square to a unit one. */
static inline Coordinates square_to(Coordinates direction, Coordinates a) {
  return minus(a, times(dot(a, direction), direction));
}

/* A turn about a unit vector through the origin, then a shift. */
typedef struct {
  double turn;
  Coordinates shift, axis;
} Motion;

static inline Coordinates turned_by(Motion motion, Coordinates a) {
  if (motion.turn == 0) return a;
  const Coordinates along = times(dot(motion.axis, a), motion.axis);
  return plus(along, plus(times(cos(motion.turn), minus(a, along)),
                          times(sin(motion.turn), cross(motion.axis, a))));
}

/* The nearest point on the axis: the centre of the circle that the point moves on. */
static inline Coordinates point_on_axis(Motion motion, Coordinates point) {
  const Coordinates half = times(
      0.5, square_to(motion.axis, minus(plus(turned_by(motion, point), motion.shift), point)));
  if (motion.turn == 0 || norm(half) <= 2 * DBL_EPSILON * norm(point)) return point;
  return plus(point, plus(half, times(1 / tan(motion.turn / 2), cross(motion.axis, half))));
}

#endif

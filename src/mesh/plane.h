/* Vectors and rigid motions of the plane, passed by value. */
#ifndef STRAKE_MESH_PLANE_H
#define STRAKE_MESH_PLANE_H

#include "base/dimension.h"

#include <math.h>

typedef struct {
  double x, y;
} Coordinates;

static inline Coordinates vector_load(const double from[DIM]) {
  return (Coordinates){from[0], from[1]};
}

static inline void vector_store(Coordinates a, double to[DIM]) {
  to[0] = a.x;
  to[1] = a.y;
}

static inline Coordinates plus(Coordinates a, Coordinates b) {
  return (Coordinates){a.x + b.x, a.y + b.y};
}

static inline Coordinates minus(Coordinates a, Coordinates b) {
  return (Coordinates){a.x - b.x, a.y - b.y};
}

static inline Coordinates times(double factor, Coordinates a) {
  return (Coordinates){factor * a.x, factor * a.y};
}

static inline double dot(Coordinates a, Coordinates b) {
  return a.x * b.x + a.y * b.y;
}

static inline double cross(Coordinates a, Coordinates b) {
  return a.x * b.y - a.y * b.x;
}

static inline double norm(Coordinates a) {
  return sqrt(dot(a, a));
}

static inline double distance(Coordinates a, Coordinates b) {
  return norm(minus(a, b));
}

static inline double component(Coordinates a, int axis) {
  return axis == 0 ? a.x : a.y;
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

static inline Coordinates moved(Motion motion, Coordinates a) {
  return plus(turned(motion.turn, a), motion.shift);
}

static inline Motion motion_inverse(Motion motion) {
  return (Motion){-motion.turn, times(-1, turned(-motion.turn, motion.shift))};
}

/* The motion with this turn that carries `from` to `to`. */
static inline Motion motion_between(double turn, Coordinates from, Coordinates to) {
  return (Motion){turn, minus(to, turned(turn, from))};
}

#endif

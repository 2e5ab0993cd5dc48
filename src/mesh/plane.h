/* Vectors and rigid motions of the plane, passed by value. */
#ifndef STRAKE_MESH_PLANE_H
#define STRAKE_MESH_PLANE_H

#include "base/dimension.h"

#include <math.h>

typedef struct {
  double x, y;
} Vector;

static inline Vector vector_load(const double from[DIM]) {
  return (Vector){from[0], from[1]};
}

static inline void vector_store(Vector a, double to[DIM]) {
  to[0] = a.x;
  to[1] = a.y;
}

static inline Vector plus(Vector a, Vector b) {
  return (Vector){a.x + b.x, a.y + b.y};
}

static inline Vector minus(Vector a, Vector b) {
  return (Vector){a.x - b.x, a.y - b.y};
}

static inline Vector times(double factor, Vector a) {
  return (Vector){factor * a.x, factor * a.y};
}

static inline double dot(Vector a, Vector b) {
  return a.x * b.x + a.y * b.y;
}

static inline double cross(Vector a, Vector b) {
  return a.x * b.y - a.y * b.x;
}

static inline double norm(Vector a) {
  return sqrt(dot(a, a));
}

static inline double distance(Vector a, Vector b) {
  return norm(minus(a, b));
}

static inline double component(Vector a, int axis) {
  return axis == 0 ? a.x : a.y;
}

/* Anticlockwise from a to b, between -pi and pi. */
static inline double angle_between(Vector a, Vector b) {
  return atan2(cross(a, b), dot(a, b));
}

static inline Vector turned(double angle, Vector a) {
  if (angle == 0) return a;
  const double c = cos(angle), s = sin(angle);
  return (Vector){c * a.x - s * a.y, s * a.x + c * a.y};
}

/* A turn about the origin, then a shift. */
typedef struct {
  double turn;
  Vector shift;
} Motion;

static inline Vector moved(Motion motion, Vector a) {
  return plus(turned(motion.turn, a), motion.shift);
}

static inline Motion motion_inverse(Motion motion) {
  return (Motion){-motion.turn, times(-1, turned(-motion.turn, motion.shift))};
}

/* The motion with this turn that carries `from` to `to`. */
static inline Motion motion_between(double turn, Vector from, Vector to) {
  return (Motion){turn, minus(to, turned(turn, from))};
}

#endif

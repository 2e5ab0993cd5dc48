/* Vectors, passed by value. */
#ifndef STRAKE_MESH_VECTORS_H
#define STRAKE_MESH_VECTORS_H

#include "base/tuples.h"

#include <math.h>

/* Its arguments in 3D, and nothing in 2D. */
#if STRAKE_DIM == 2
#define IN_3D(...)
#else
#define IN_3D(...) __VA_ARGS__
#endif

typedef struct {
  double x, y IN_3D(, z);
} Coordinates;

static inline Coordinates vector_load(const double from[DIM]) {
  return (Coordinates){from[0], from[1], IN_3D(from[2])};
}

static inline void vector_store(Coordinates a, double to[DIM]) {
  to[0] = a.x;
  to[1] = a.y;
  IN_3D(to[2] = a.z;)
}

static inline Coordinates plus(Coordinates a, Coordinates b) {
  return (Coordinates){a.x + b.x, a.y + b.y, IN_3D(a.z + b.z)};
}

static inline Coordinates minus(Coordinates a, Coordinates b) {
  return (Coordinates){a.x - b.x, a.y - b.y, IN_3D(a.z - b.z)};
}

static inline Coordinates times(double factor, Coordinates a) {
  return (Coordinates){factor * a.x, factor * a.y, IN_3D(factor * a.z)};
}

static inline double dot(Coordinates a, Coordinates b) {
  return a.x * b.x + a.y * b.y IN_3D(+a.z * b.z);
}

static inline double norm(Coordinates a) {
  return sqrt(dot(a, a));
}

static inline Coordinates unit(Coordinates a) {
  return times(1 / norm(a), a);
}

static inline double distance(Coordinates a, Coordinates b) {
  return norm(minus(a, b));
}

static inline double component(Coordinates a, int axis) {
  return axis == 0 ? a.x : IN_3D(axis == 2 ? a.z :) a.y;
}

static inline Coordinates along_axis(int axis, double length) {
  double tuple[DIM] = {0};
  tuple[axis] = length;
  return vector_load(tuple);
}

static inline PositionText place_text(Coordinates a) {
  double at[DIM];
  vector_store(a, at);
  return position_text(at);
}

#endif

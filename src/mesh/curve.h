/* Curves: the sides of 2D elements and the edges of 3D ones. */
#ifndef STRAKE_MESH_CURVE_H
#define STRAKE_MESH_CURVE_H

#include "mesh/mesh.h"
#include "mesh/motion.h"

/* A polynomial curve through equally spaced nodes. */
typedef struct {
  int order;
  Coordinates node[MAX_GEOMETRIC_ORDER + 1];
} Curve;

/* `along` runs from -1 to 1. The offset is from the first node, so it loses no digits. */
Coordinates curve_offset(const Curve *curve, double along);
Coordinates curve_point(const Curve *curve, double along);
Coordinates curve_tangent(const Curve *curve, double along);

/* The same ends, and nodes on `curve`. */
Curve curve_with_order(const Curve *curve, int order);

/* The `along` of the place nearest to a point. */
double curve_nearest(const Curve *curve, Coordinates point);

static inline Coordinates curve_chord(const Curve *curve) {
  return minus(curve->node[curve->order], curve->node[0]);
}

#endif

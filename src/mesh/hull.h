/* A convex shape round an element, with a plane for each side. Where cells are slanted, thin or
 * simplices, it is far tighter than their boxes. */
#ifndef STRAKE_MESH_HULL_H
#define STRAKE_MESH_HULL_H

#include "mesh/outline.h"

typedef struct {
  int sides;
  double size; /* no part of the element is further from its first node */
  Coordinates normal[MAX_SIDES];
  double height[MAX_SIDES];
} Hull;

Hull element_hull(const Mesh *mesh, int element);

/* At most the point's distance from the element; not positive where that may hold it. */
static inline double hull_clearance(const Hull *hull, Coordinates point) {
  double most = -INFINITY;
  for (int side = 0; side < hull->sides; side++) {
    const double above = dot(hull->normal[side], point) - hull->height[side];
    most = above > most ? above : most;
  }
  return most;
}

#endif

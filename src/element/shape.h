/* Reference shapes. Each side has coordinates of its own, from -1 to 1. */
#ifndef STRAKE_ELEMENT_SHAPE_H
#define STRAKE_ELEMENT_SHAPE_H

#include "base/dimension.h"

#include <stdbool.h>

#if STRAKE_DIM == 2
#include "element/plane/shapes.h"
#else
#include "element/solid/shapes.h"
#endif

enum { MAX_ORDER = 8, MAX_MODES = IN_CELL(MAX_ORDER + 1) };

/* PRODUCT_SHAPE is the product of lines, the quadrilateral or the hexahedron, and PRODUCT_FACE its
 * side. */
static inline bool shape_has_opposite_sides(Shape shape) {
  return shape_side_has_opposite(shape, 0);
}

void shape_vertex(Shape shape, int vertex, double reference[DIM]);
void shape_centre(Shape shape, double reference[DIM]);
void shape_side_point(Shape shape, int side, const double along[SIDE_DIM], double reference[DIM]);

/* The derivatives of that point by the side's coordinates, and the outward normal whose length is
 * the area that they span. */
typedef struct {
  double tangent[SIDE_DIM][DIM], normal[DIM];
} SideFrame;
SideFrame shape_side_frame(Shape shape, int side);

/* Sets a side's outward unit normal under a map with this Jacobian. Returns the area for each unit
 * of the side's own coordinates. */
double shape_side_normal(Shape shape, int side, double jacobian[DIM][DIM], double normal[DIM]);

/* How far a reference point lies outside the shape; zero or less inside. */
double shape_distance_outside(Shape shape, const double reference[DIM]);

#endif

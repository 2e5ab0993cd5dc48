#include "mesh/span.h"

#include "base/tuples.h"
#include "mesh/geometry.h"

#include <string.h>

/* In radians; well above the noise in a mesh file. */
static const double SKEW = 1e-6;

static void find_axes(const Mesh *mesh, int element, double side, double axes[DIM][DIM]) {
  double where[DIM], jacobian[DIM][DIM];
  for (int d = 0; d < DIM; d++) where[d] = side * (0.9 - 0.2 * d);
  if (mesh->elements[element].shape != PRODUCT_SHAPE) where[0] = -0.9;
  mesh_map(mesh, element, where, NULL, jacobian);
  for (int j = 0; j < DIM; j++) {
    for (int d = 0; d < DIM; d++) axes[j][d] = jacobian[d][j];
    const double length = tuple_norm(axes[j]);
    for (int d = 0; d < DIM; d++) axes[j][d] /= length;
  }
}

static bool is_swept_along(const Mesh *mesh, const double direction[DIM]) {
  for (int sample = 0; sample < 2 * mesh->element_count; sample++) {
    const Shape shape = mesh->elements[sample / 2].shape;
    if (!shape_has_opposite_sides(shape)) return false;
    double axes[DIM][DIM];
    int along = 0, across = 0;
    find_axes(mesh, sample / 2, sample % 2 ? 1 : -1, axes);
    for (int j = 0; j < DIM; j++) {
      const double cosine = fabs(tuple_dot(axes[j], direction));
      along += cosine > 1 - SKEW * SKEW && (shape == PRODUCT_SHAPE || j == DIM - 1);
      across += cosine < SKEW;
    }
    if (along != 1 || across != SIDE_DIM) return false;
  }
  return true;
}

void mesh_find_span(const Mesh *mesh, double span[DIM]) {
  memset(span, 0, DIM * sizeof *span);
  if (mesh->extruded) span[DIM - 1] = 1;
  if (mesh->extruded || DIM == 2) return;
  double axes[DIM][DIM];
  int count = 0, found = 0;
  find_axes(mesh, 0, 0, axes);
  for (int j = 0; j < DIM; j++) {
    if (!is_swept_along(mesh, axes[j])) continue;
    found = j;
    count++;
  }
  if (count == 1) memcpy(span, axes[found], sizeof axes[found]);
}

#include "mesh/hull.h"

#include <float.h>

Hull element_hull(const Mesh *mesh, int element) {
  const MeshElement *cell = &mesh->elements[element];
  const int points = IN_CELL(cell->order + 1);
  const Coordinates first = vector_load(mesh->nodes[cell->first_node]);
  double net[MAX_ELEMENT_NODES][DIM];
  element_control_net(mesh, element, net);
  Hull hull = {.sides = shape_sides(cell->shape)};
  for (int n = 0; n < points; n++) hull.size = fmax(hull.size, norm(vector_load(net[n])));
  const double round_off = 1e-9 * hull.size + 64 * DBL_EPSILON * norm(first);
  for (int side = 0; side < hull.sides; side++) {
    double along[SIDE_DIM], normal[DIM], height = 0;
    face_centre(shape_side_shape(cell->shape, side), along);
    mesh_side_map(mesh, element, side, along, NULL, normal);
    hull.normal[side] = vector_load(normal);
    for (int n = 0; n < points; n++)
      height = fmax(height, dot(hull.normal[side], vector_load(net[n])));
    hull.height[side] = dot(hull.normal[side], first) + height + round_off;
  }
  return hull;
}

/* What holds a reference shape, and what holds an element. */
#include "mesh/bernstein.h"
#include "mesh/box_tree.h"

#include <float.h>

void clamp_to_shape(Shape shape, double reference[DIM]) {
  const double excess = shape == PRISM ? fmax(0, reference[0] + reference[1]) / 2 : 0;
  for (int d = 0; d < DIM; d++)
    reference[d] = fmax(-1, fmin(1, reference[d] - (d < 2 ? excess : 0)));
  for (int c = 0; c < 2 && shape == PYRAMID; c++) reference[c] = fmin(reference[c], -reference[2]);
  const double reach = (DIM + reference[0] + reference[1] + reference[2]) / 2;
  for (int d = 0; d < DIM && shape == TETRAHEDRON && reach > 1; d++)
    reference[d] = (1 + reference[d]) / reach - 1;
}

void shape_from_cube(Shape shape, const double unit_point[DIM], double reference[DIM]) {
  const double width = shape == PYRAMID || shape == TETRAHEDRON ? 1 - unit_point[2] : 1;
  const double row = shape == PRISM || shape == TETRAHEDRON ? 1 - unit_point[1] : 1;
  reference[0] = 2 * unit_point[0] * row * width - 1;
  reference[1] = 2 * unit_point[1] * width - 1;
  reference[2] = 2 * unit_point[2] - 1;
}

void element_control_net(const Mesh *mesh, int element, double (*net)[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  double(*nodes)[DIM] = mesh->nodes + cell->first_node;
  for (int n = 0; n < IN_CELL(cell->order + 1); n++) {
    if (cell->shape == HEXAHEDRON) {
      for (int d = 0; d < DIM; d++) net[n][d] = nodes[n][d] - nodes[0][d];
      continue;
    }
    double share[DIM], reference[DIM];
    grid_shares(cell->order, n, share);
    shape_from_cube(cell->shape, share, reference);
    vector_store(element_local_map(mesh, element, reference).offset, net[n]);
  }
  for (int d = 0; d < DIM; d++) bernstein_from_values((double *)net + d, DIM, cell->order);
}

Box element_box(const Mesh *mesh, int element) {
  double net[MAX_ELEMENT_NODES][DIM];
  element_control_net(mesh, element, net);
  Box box = {0};
  for (int n = 1; n < IN_CELL(mesh->elements[element].order + 1); n++)
    box = box_union(box, box_at(vector_load(net[n])));
  const Coordinates first = element_corner(mesh, element, 0);
  return box_widened((Box){plus(first, box.low), plus(first, box.high)},
                     DBL_EPSILON * (64 * distance(box.low, box.high) + 2 * norm(first)));
}

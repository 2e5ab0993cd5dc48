/* The maps of triangles and quadrilaterals, and their measures. */
#include "element/quadrature.h"
#include "mesh/bernstein.h"
#include "mesh/box_tree.h"
#include "mesh/geometry.h"

static LocalMap straight_map(Shape shape, double (*nodes)[DIM], const double reference[DIM]) {
  const Coordinates first = minus(vector_load(nodes[1]), vector_load(nodes[0]));
  const Coordinates second = minus(vector_load(nodes[2]), vector_load(nodes[0]));
  Coordinates twist = {0, 0};
  if (shape == QUADRILATERAL)
    twist = minus(minus(vector_load(nodes[3]), vector_load(nodes[2])), first);
  const double u = (reference[0] + 1) / 2, v = (reference[1] + 1) / 2;
  const Coordinates along_u = plus(first, times(v, twist)), along_v = plus(second, times(u, twist));
  return (LocalMap){plus(times(u, along_u), times(v, second)),
                    {times(0.5, along_u), times(0.5, along_v)}};
}

LocalMap element_local_map(const Mesh *mesh, int element, const double reference[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  double(*nodes)[DIM] = mesh->nodes + cell->first_node;
  if (cell->order == 1) return straight_map(cell->shape, nodes, reference);
  double values[MAX_MODES], gradients[MAX_MODES][DIM];
  lattice_evaluate(cell->shape, cell->order, reference, values, gradients);
  LocalMap map = {0};
  for (int n = 1; n < shape_modes(cell->shape, cell->order); n++) {
    const Coordinates node = minus(vector_load(nodes[n]), vector_load(nodes[0]));
    map.offset = plus(map.offset, times(values[n], node));
    map.derivative[0] = plus(map.derivative[0], times(gradients[n][0], node));
    map.derivative[1] = plus(map.derivative[1], times(gradients[n][1], node));
  }
  return map;
}

double mesh_element_volume(const Mesh *mesh, int element) {
  const MeshElement *cell = &mesh->elements[element];
  if (cell->order == 1)
    return (cell->shape == TRIANGLE ? 2 : 4) * element_jacobian(mesh, element, (double[DIM]){0});
  /* Green's theorem; the integrand has degree 2 order - 1, so five Gauss points are exact. */
  _Static_assert(MAX_GEOMETRIC_ORDER <= 5, "more points are needed");
  const double spread = 2 * sqrt(10.0 / 7), inner = sqrt(5 - spread) / 3,
               outer = sqrt(5 + spread) / 3;
  const double more = (322 + 13 * sqrt(70.0)) / 900, less = (322 - 13 * sqrt(70.0)) / 900;
  const double points[] = {-outer, -inner, 0, inner, outer};
  const double weights[] = {less, more, 128.0 / 225, more, less};
  double sum = 0;
  for (int side = 0; side < shape_sides(cell->shape); side++) {
    const Curve curve = element_side(mesh, element, side);
    const Coordinates start = minus(curve.node[0], element_corner(mesh, element, 0));
    for (int q = 0; q < 5; q++)
      sum += weights[q] *
             cross(plus(start, curve_offset(&curve, points[q])), curve_tangent(&curve, points[q]));
  }
  return sum / 2;
}

double mesh_side_area(const Mesh *mesh, int element, int side) {
  const Curve curve = element_side(mesh, element, side);
  if (curve.order == 1) return norm(curve_chord(&curve));
  enum { POINTS = 10 };
  double points[POINTS], weights[POINTS], sum = 0;
  quadrature_gauss(POINTS, points, weights);
  for (int q = 0; q < POINTS; q++) sum += weights[q] * norm(curve_tangent(&curve, points[q]));
  return sum;
}

void clamp_to_shape(Shape shape, double reference[DIM]) {
  const double excess = shape == TRIANGLE ? fmax(0, reference[0] + reference[1]) / 2 : 0;
  for (int d = 0; d < DIM; d++) reference[d] = fmax(-1, fmin(1, reference[d] - excess));
}

void element_control_net(const Mesh *mesh, int element, double (*net)[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  for (int n = 0; n < IN_CELL(cell->order + 1); n++) {
    double share[DIM];
    grid_shares(cell->order, n, share);
    const double width = cell->shape == TRIANGLE ? 1 - share[1] : 1;
    const double reference[DIM] = {2 * share[0] * width - 1, 2 * share[1] - 1};
    vector_store(element_local_map(mesh, element, reference).offset, net[n]);
  }
  for (int d = 0; d < DIM; d++) bernstein_from_values((double *)net + d, DIM, cell->order);
}

Box element_box(const Mesh *mesh, int element) {
  /* Bounds on the Lebesgue constants of both lattices, by order. */
  static const double OVERSHOOT[MAX_GEOMETRIC_ORDER + 1] = {0, 1, 1.7, 2.7, 4.9, 9.7};
  const MeshElement *cell = &mesh->elements[element];
  const int sides = shape_sides(cell->shape);
  Coordinates corners[MAX_SIDES] = {0};
  Box box = box_at(element_corner(mesh, element, 0));
  for (int s = 0; s < sides; s++) {
    const Coordinates corner = element_corner(mesh, element, s);
    corners[lattice_side_node(cell->shape, 1, s, 0)] = corner;
    box = box_union(box, box_at(corner));
  }
  double bulge = 0;
  for (int n = 0; cell->order > 1 && n < shape_modes(cell->shape, cell->order); n++) {
    double reference[DIM], weights[MAX_SIDES];
    lattice_point(cell->shape, cell->order, n, reference);
    lattice_evaluate(cell->shape, 1, reference, weights, NULL);
    Coordinates rest = vector_load(mesh->nodes[cell->first_node + n]);
    for (int s = 0; s < sides; s++) rest = minus(rest, times(weights[s], corners[s]));
    bulge = fmax(bulge, norm(rest));
  }
  return box_widened(box, OVERSHOOT[cell->order] * bulge);
}

#include "mesh/geometry.h"

#include "element/lattice.h"
#include "element/quadrature.h"
#include "mesh/outline.h"

#include <float.h>

/* The map at one point, measured from the first node so that a far-off origin costs no digits. */
typedef struct {
  Coordinates offset, derivative[DIM];
} LocalMap;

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

static LocalMap local_map(const Mesh *mesh, int element, const double reference[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  double(*nodes)[DIM] = mesh->nodes + cell->first_node;
  if (cell->order == 1) return straight_map(cell->shape, nodes, reference);
  double values[MAX_MODES], gradients[MAX_MODES][DIM];
  lattice_evaluate(cell->shape, cell->order, reference, values, gradients);
  LocalMap map = {0};
  for (int n = 1; n < shape_modes(cell->shape, cell->order); n++) {
    const Coordinates node = minus(vector_load(nodes[n]), vector_load(nodes[0]));
    map.offset = plus(map.offset, times(values[n], node));
    for (int d = 0; d < DIM; d++)
      map.derivative[d] = plus(map.derivative[d], times(gradients[n][d], node));
  }
  return map;
}

static Coordinates first_node(const Mesh *mesh, int element) {
  return vector_load(mesh->nodes[mesh->elements[element].first_node]);
}

void mesh_map(const Mesh *mesh, int element, const double reference[DIM], double position[DIM],
              double jacobian[DIM][DIM]) {
  const LocalMap map = local_map(mesh, element, reference);
  if (position) vector_store(plus(first_node(mesh, element), map.offset), position);
  if (!jacobian) return;
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++) jacobian[i][j] = component(map.derivative[j], i);
}

double element_jacobian(const Mesh *mesh, int element, const double reference[DIM]) {
  const LocalMap map = local_map(mesh, element, reference);
  return cross(map.derivative[0], map.derivative[1]);
}

Curve element_side(const Mesh *mesh, int element, int side) {
  const MeshElement *cell = &mesh->elements[element];
  Curve curve = {.order = cell->order};
  for (int n = 0; n <= cell->order; n++)
    curve.node[n] = vector_load(
        mesh->nodes[cell->first_node + lattice_side_node(cell->shape, cell->order, side, n)]);
  return curve;
}

Coordinates element_corner(const Mesh *mesh, int element, int corner) {
  const MeshElement *cell = &mesh->elements[element];
  return vector_load(
      mesh->nodes[cell->first_node + lattice_side_node(cell->shape, cell->order, corner, 0)]);
}

void mesh_element_centre(const Mesh *mesh, int element, double position[DIM]) {
  double reference[DIM];
  shape_centre(mesh->elements[element].shape, reference);
  mesh_map(mesh, element, reference, position, NULL);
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
    const Coordinates start = minus(curve.node[0], first_node(mesh, element));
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

double mesh_volume(const Mesh *mesh) {
  long double sum = 0;
  for (int e = 0; e < mesh->element_count; e++) sum += mesh_element_volume(mesh, e);
  return (double)sum;
}

double element_thickness(const Mesh *mesh, int element) {
  const int sides = shape_sides(mesh->elements[element].shape);
  double longest = DBL_MIN;
  for (int s = 0; s < sides; s++)
    longest = fmax(longest, distance(element_corner(mesh, element, s),
                                     element_corner(mesh, element, (s + 1) % sides)));
  return fabs(mesh_element_volume(mesh, element)) / longest;
}

/* The map need not be invertible outside the shape, so iterates stay in it. */
static void clamp_to_shape(Shape shape, double reference[DIM]) {
  const double excess = shape == TRIANGLE ? fmax(0, reference[0] + reference[1]) / 2 : 0;
  for (int d = 0; d < DIM; d++) reference[d] = fmax(-1, fmin(1, reference[d] - excess));
}

static bool newton_reaches(const Mesh *mesh, int element, Coordinates point,
                           double reference[DIM]) {
  const Coordinates target = minus(point, first_node(mesh, element));
  for (int iteration = 0; iteration < 30; iteration++) {
    const LocalMap map = local_map(mesh, element, reference);
    const Coordinates miss = minus(target, map.offset), before = vector_load(reference);
    const double size = norm(map.derivative[0]) + norm(map.derivative[1]);
    if (norm(miss) <= DBL_EPSILON * (64 * size + 2 * norm(point))) return true;
    const double jacobian = cross(map.derivative[0], map.derivative[1]);
    if (!(jacobian > 0)) return false;
    reference[0] += cross(miss, map.derivative[1]) / jacobian;
    reference[1] += cross(map.derivative[0], miss) / jacobian;
    clamp_to_shape(mesh->elements[element].shape, reference);
    if (distance(before, vector_load(reference)) < 1e-6 * norm(miss) / size) return false;
  }
  return false;
}

static void nearest_node(const Mesh *mesh, int element, Coordinates point, double reference[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  double least = INFINITY;
  for (int n = 0; n < shape_modes(cell->shape, cell->order); n++) {
    const double gap = distance(point, vector_load(mesh->nodes[cell->first_node + n]));
    if (gap >= least) continue;
    least = gap;
    lattice_point(cell->shape, cell->order, n, reference);
  }
}

bool element_holds(const Mesh *mesh, int element, Coordinates point, double reference[DIM]) {
  shape_centre(mesh->elements[element].shape, reference);
  if (newton_reaches(mesh, element, point, reference)) return true;
  if (mesh->elements[element].affine) return false;
  nearest_node(mesh, element, point, reference);
  return newton_reaches(mesh, element, point, reference);
}

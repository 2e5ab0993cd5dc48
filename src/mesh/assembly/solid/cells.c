#include "mesh/assembly/cells.h"

#include "mesh/bernstein.h"

#include <float.h>

RepeatKey cell_key(Shape shape, RepeatKey corners) {
  return key_sorted(corners, shape_vertices(shape));
}

int cell_mirrored_node(Shape shape, int order, int node) {
  int at[DIM];
  lattice_indices(shape, order, node, at);
  return lattice_index(shape, order, at[1], at[0], at[2]);
}

int cell_mirrored_vertex(Shape shape, int vertex) {
  return cell_mirrored_node(shape, 1, vertex);
}

int cell_mirrored_side(Shape shape, int side) {
  static const int MIRRORED[SHAPES][MAX_SIDES] = {[HEXAHEDRON] = {2, 3, 0, 1, 4, 5},
                                                  [PRISM] = {0, 1, 3, 2, 4},
                                                  [PYRAMID] = {0, 2, 1, 4, 3},
                                                  [TETRAHEDRON] = {0, 2, 1, 3}};
  return MIRRORED[shape][side];
}

int cell_jacobian_degree(Shape shape, int order) {
  if (shape != TETRAHEDRON) return DIM * order - 1;
  return order == 1 ? 1 : DIM * (order - 1);
}

/* A pyramid's Jacobian has many limits at the apex, so the cube stops just short of it. */
void cell_from_unit(Shape shape, const double unit_point[DIM], double reference[DIM]) {
  const double height = shape == PYRAMID ? 1 - 0x1p-16 : 1;
  shape_from_cube(shape, (double[]){unit_point[0], unit_point[1], height * unit_point[2]},
                  reference);
}

static bool leads_along(const Coordinates dual[DIM], int axis, Coordinates step) {
  const double aside =
      fabs(dot(step, dual[(axis + 1) % DIM])) + fabs(dot(step, dual[(axis + 2) % DIM]));
  return 0.99 * dot(step, dual[axis]) > aside;
}

/* A hexahedron's derivatives have the steps of its control net for their Bezier points. */
static bool net_steps_lead(const Mesh *mesh, int element, const Coordinates dual[DIM]) {
  const int row = mesh->elements[element].order + 1;
  double net[MAX_ELEMENT_NODES][DIM];
  element_control_net(mesh, element, net);
  for (int d = 0, stride = 1; d < DIM; d++, stride *= row)
    for (int n = 0; n < IN_CELL(row); n++)
      if (n / stride % row != 0 &&
          !leads_along(dual, d, minus(vector_load(net[n]), vector_load(net[n - stride]))))
        return false;
  return true;
}

static bool derivatives_lead(const Mesh *mesh, int element, const Coordinates dual[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  const int degree = cell->order - (cell->shape == TETRAHEDRON);
  if (degree == 0) return true;
  double net[MAX_ELEMENT_NODES][DIM][DIM];
  for (int n = 0; n < IN_CELL(degree + 1); n++) {
    double share[DIM], reference[DIM];
    grid_shares(degree, n, share);
    cell_from_unit(cell->shape, share, reference);
    const LocalMap map = element_local_map(mesh, element, reference);
    for (int d = 0; d < DIM; d++) vector_store(map.derivative[d], net[n][d]);
  }
  for (int i = 0; i < DIM * DIM; i++) bernstein_from_values((double *)net + i, DIM * DIM, degree);
  for (int n = 0; n < IN_CELL(degree + 1); n++)
    for (int d = 0; d < DIM; d++)
      if (!leads_along(dual, d, vector_load(net[n][d]))) return false;
  return true;
}

/* Each derivative of the map is a convex combination of its Bezier points. In the frame of the
 * centre's directions, a matrix of such points that all have a dominant diagonal has a positive
 * determinant. */
bool cell_is_plainly_valid(const Mesh *mesh, int element) {
  const Shape shape = mesh->elements[element].shape;
  double middle[DIM];
  shape_centre(shape, middle);
  LocalMap centre = element_local_map(mesh, element, middle);
  Coordinates *frame = centre.derivative, dual[DIM];
  for (int d = 0; d < DIM; d++) frame[d] = unit(frame[d]);
  if (!(determinant(frame) > 1e-6)) return false;
  for (int d = 0; d < DIM; d++) dual[d] = cross(frame[(d + 1) % DIM], frame[(d + 2) % DIM]);
  return (shape == HEXAHEDRON ? net_steps_lead : derivatives_lead)(mesh, element, dual);
}

/* Parallel edges must be equal, to round-off in the element's own reference coordinates. */
void mesh_mark_affine(Mesh *mesh, int element) {
  MeshElement *cell = &mesh->elements[element];
  cell->affine = cell->order == 1;
  if (!cell->affine) return;
  const double *nodes[MAX_VERTICES] = {0}; /* by corner of the cube */
  for (int v = 0; v < shape_vertices(cell->shape); v++) {
    int at[DIM];
    lattice_indices(cell->shape, 1, v, at);
    nodes[at[0] + 2 * at[1] + 4 * at[2]] = mesh->nodes[cell->first_node + v];
  }
  Coordinates edge[DIM], dual[DIM];
  for (int d = 0; d < DIM; d++) edge[d] = minus(vector_load(nodes[1 << d]), vector_load(nodes[0]));
  for (int d = 0; d < DIM; d++) dual[d] = cross(edge[(d + 1) % DIM], edge[(d + 2) % DIM]);
  const double allowed = 32 * DBL_EPSILON * fabs(determinant(edge));
  for (int d = 0; d < DIM; d++)
    for (int v = 1; v < MAX_VERTICES; v++) {
      if (v >> d & 1 || !nodes[v | 1 << d]) continue;
      const Coordinates twist =
          minus(minus(vector_load(nodes[v | 1 << d]), vector_load(nodes[v])), edge[d]);
      double size = 0;
      for (int j = 0; j < DIM; j++) size += fabs(dot(twist, dual[j]));
      cell->affine = cell->affine && size <= allowed;
    }
}

/* Newton's method for the place where a segment meets a side. */
static bool pierces(const Side *side, Coordinates start, Coordinates end, double margin,
                    Coordinates *at) {
  const Coordinates chord = minus(end, start), origin = minus(start, side->node[0]);
  double along[SIDE_DIM] = {0};
  for (int iteration = 0; iteration < 8; iteration++) {
    const SidePlace place = side_place(side, along);
    const Coordinates normal = cross(place.tangent[0], place.tangent[1]),
                      miss = minus(origin, place.offset);
    const double rate = dot(chord, normal), share = -dot(miss, normal) / rate;
    const double step[SIDE_DIM] = {dot(chord, cross(miss, place.tangent[1])) / rate,
                                   dot(chord, cross(place.tangent[0], miss)) / rate};
    for (int c = 0; c < SIDE_DIM; c++) along[c] += step[c];
    if (!(fabs(along[0]) < 3 && fabs(along[1]) < 3)) return false;
    if (fabs(step[0]) + fabs(step[1]) > 1e-8) continue;
    *at = plus(start, times(share, chord));
    const double reach = side->shape == SQUARE_FACE
                             ? fmax(fabs(along[0]), fabs(along[1]))
                             : fmax(-fmin(along[0], along[1]), 1 + along[0] + along[1]);
    return (1 - reach) * side_width(side) > 2 * margin &&
           fmin(share, 1 - share) * fabs(rate) > margin * norm(normal);
  }
  return false;
}

/* Tries the lines across `b`, a little off its middle, where a regular mesh has no edge of `a`. */
bool sides_cross(const Side *a, const Side *b, double margin, Coordinates *at) {
  for (int c = 0; c < SIDE_DIM; c++) {
    const double aside = b->shape == SQUARE_FACE ? 0.01 : -0.32;
    double start[SIDE_DIM] = {aside, aside}, end[SIDE_DIM] = {aside, aside};
    start[c] = -1;
    end[c] = b->shape == SQUARE_FACE ? 1 : -aside;
    if (pierces(a, side_position(b, start), side_position(b, end), margin, at)) return true;
  }
  return false;
}

#include "mesh/assembly/cells.h"

#include <float.h>

RepeatKey cell_key(Shape shape, RepeatKey corners) {
  return key_sorted(corners, shape_vertices(shape));
}

/* The multilinear interpolant of the nodes at the ends of the axes flagged in `axes`. */
static Coordinates blend_ends(double (*nodes)[DIM], int order, const int index[DIM], int axes) {
  Coordinates sum = {0};
  for (int ends = 0; ends < MAX_VERTICES; ends++) {
    if (ends & ~axes) continue;
    int at[DIM];
    double weight = 1;
    for (int d = 0; d < DIM; d++) {
      const bool blended = axes >> d & 1, upper = ends >> d & 1;
      at[d] = blended ? upper * order : index[d];
      if (blended) weight *= (double)(upper ? index[d] : order - index[d]) / order;
    }
    const Coordinates node =
        vector_load(nodes[lattice_index(HEXAHEDRON, order, at[0], at[1], at[2])]);
    sum = plus(sum, times(weight, minus(node, vector_load(nodes[0]))));
  }
  return sum;
}

/* Gordon and Hall's interpolation of the edges, which is the 20-node hexahedron's own map. */
void cell_fill_from_edges(double (*nodes)[DIM], int order) {
  enum { ALL_AXES = 7 };
  const int row = order + 1;
  for (int n = 0; n < IN_CELL(row); n++) {
    const int index[DIM] = {n % row, n / row % row, n / row / row};
    int inner = 0;
    for (int d = 0; d < DIM; d++) inner += index[d] % order != 0;
    if (inner < 2) continue;
    Coordinates offset = times(-2, blend_ends(nodes, order, index, ALL_AXES));
    for (int d = 0; d < DIM; d++)
      offset = plus(offset, blend_ends(nodes, order, index, ALL_AXES ^ 1 << d));
    vector_store(plus(vector_load(nodes[0]), offset), nodes[n]);
  }
}

int cell_mirrored_node(Shape shape, int order, int node) {
  const int row = order + 1;
  return lattice_index(shape, order, node / row % row, node % row, node / row / row);
}

int cell_mirrored_vertex(Shape shape, int vertex) {
  return cell_mirrored_node(shape, 1, vertex);
}

int cell_mirrored_side(Shape shape, int side) {
  return shape_side_axis(shape, side) == 2 ? side : side ^ 2;
}

int cell_jacobian_degree(Shape shape, int order) {
  (void)shape;
  return DIM * order - 1;
}

void cell_from_unit(Shape shape, const double unit_point[DIM], double reference[DIM]) {
  (void)shape;
  for (int d = 0; d < DIM; d++) reference[d] = 2 * unit_point[d] - 1;
}

/* Each derivative of the map is a convex combination of the control net's steps along its axis. In
 * the frame of the centre's directions, a matrix of steps that all have a dominant diagonal has a
 * positive determinant. */
bool cell_is_plainly_valid(const Mesh *mesh, int element) {
  const int row = mesh->elements[element].order + 1;
  LocalMap centre = element_local_map(mesh, element, (double[DIM]){0});
  Coordinates *frame = centre.derivative, dual[DIM];
  for (int d = 0; d < DIM; d++) frame[d] = unit(frame[d]);
  if (!(determinant(frame) > 1e-6)) return false;
  for (int d = 0; d < DIM; d++) dual[d] = cross(frame[(d + 1) % DIM], frame[(d + 2) % DIM]);
  double net[MAX_ELEMENT_NODES][DIM];
  element_control_net(mesh, element, net);
  for (int d = 0, stride = 1; d < DIM; d++, stride *= row)
    for (int n = 0; n < IN_CELL(row); n++) {
      if (n / stride % row == 0) continue;
      const Coordinates step = minus(vector_load(net[n]), vector_load(net[n - stride]));
      const double aside =
          fabs(dot(step, dual[(d + 1) % DIM])) + fabs(dot(step, dual[(d + 2) % DIM]));
      if (!(0.99 * dot(step, dual[d]) > aside)) return false;
    }
  return true;
}

/* Parallel edges must be equal, to round-off in the element's own reference coordinates. */
void mesh_mark_affine(Mesh *mesh, int element) {
  MeshElement *cell = &mesh->elements[element];
  cell->affine = cell->order == 1;
  if (!cell->affine) return;
  double(*nodes)[DIM] = mesh->nodes + cell->first_node;
  Coordinates edge[DIM], dual[DIM];
  for (int d = 0; d < DIM; d++) edge[d] = minus(vector_load(nodes[1 << d]), vector_load(nodes[0]));
  for (int d = 0; d < DIM; d++) dual[d] = cross(edge[(d + 1) % DIM], edge[(d + 2) % DIM]);
  const double allowed = 32 * DBL_EPSILON * fabs(determinant(edge));
  for (int d = 0; d < DIM; d++)
    for (int v = 1; v < MAX_VERTICES; v++) {
      if (v >> d & 1) continue;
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
    const double reach = fabs(along[0]) > fabs(along[1]) ? fabs(along[0]) : fabs(along[1]);
    if (!(reach < 3)) return false;
    if (fabs(step[0]) + fabs(step[1]) > 1e-8) continue;
    *at = plus(start, times(share, chord));
    return (1 - reach) * side_width(side) > 2 * margin &&
           fmin(share, 1 - share) * fabs(rate) > margin * norm(normal);
  }
  return false;
}

/* Tries the lines across `b`, a little off its middle, where a regular mesh has no edge of `a`. */
bool sides_cross(const Side *a, const Side *b, double margin, Coordinates *at) {
  for (int c = 0; c < SIDE_DIM; c++) {
    double start[SIDE_DIM] = {0.01, 0.01}, end[SIDE_DIM] = {0.01, 0.01};
    start[c] = -1;
    end[c] = 1;
    if (pierces(a, side_position(b, start), side_position(b, end), margin, at)) return true;
  }
  return false;
}

#include "mesh/assembly/cells.h"

#include <float.h>

/* The corners from the least on, towards its lesser neighbour. */
RepeatKey cell_key(Shape shape, RepeatKey corners) {
  const int sides = shape_sides(shape), *given = corners.number;
  int least = 0;
  for (int s = 1; s < sides; s++)
    if (given[s] < given[least]) least = s;
  const int step = given[(least + 1) % sides] < given[(least + sides - 1) % sides] ? 1 : sides - 1;
  RepeatKey key = {0};
  for (int s = 0; s < MAX_SIDES; s++)
    key.number[s] = s < sides ? given[(least + s * step) % sides] : -1;
  return key;
}

/* Coons' patch, which is the map of a quadrilateral that has nodes on its sides only. */
void cell_fill_from_edges(Shape shape, double (*nodes)[DIM], int order) {
  (void)shape;
  const int row = order + 1, top = order * row;
  for (int j = 1; j < order; j++)
    for (int i = 1; i < order; i++)
      for (int d = 0; d < DIM; d++) {
        const double u = (double)i / order, v = (double)j / order;
        const int left = j * row;
        const double lower = nodes[i][d] - (1 - u) * nodes[0][d] - u * nodes[order][d];
        const double upper =
            nodes[top + i][d] - (1 - u) * nodes[top][d] - u * nodes[top + order][d];
        nodes[left + i][d] =
            (1 - u) * nodes[left][d] + u * nodes[left + order][d] + (1 - v) * lower + v * upper;
      }
}

int cell_mirrored_node(Shape shape, int order, int node) {
  int j = 0;
  while (j < order && node >= lattice_index(shape, order, 0, j + 1)) j++;
  return lattice_index(shape, order, j, node - lattice_index(shape, order, 0, j));
}

int cell_mirrored_vertex(Shape shape, int vertex) {
  return (shape_sides(shape) - vertex) % shape_sides(shape);
}

int cell_mirrored_side(Shape shape, int side) {
  return shape_sides(shape) - 1 - side;
}

int cell_jacobian_degree(Shape shape, int order) {
  return shape == TRIANGLE && order > 1 ? 2 * order - 2 : 2 * order - 1;
}

void cell_from_unit(Shape shape, const double unit_point[DIM], double reference[DIM]) {
  reference[0] = 2 * unit_point[0] * (shape == TRIANGLE ? 1 - unit_point[1] : 1) - 1;
  reference[1] = 2 * unit_point[1] - 1;
}

/* The full bound costs little in 2D. */
bool cell_is_plainly_valid(const Mesh *mesh, int element) {
  (void)mesh, (void)element;
  return false;
}

void mesh_mark_affine(Mesh *mesh, int element) {
  MeshElement *cell = &mesh->elements[element];
  cell->affine = cell->order == 1;
  if (!cell->affine || cell->shape == TRIANGLE) return;
  double(*nodes)[DIM] = mesh->nodes + cell->first_node;
  const Coordinates first = minus(vector_load(nodes[1]), vector_load(nodes[0]));
  const Coordinates second = minus(vector_load(nodes[2]), vector_load(nodes[0]));
  const Coordinates twist = minus(minus(vector_load(nodes[3]), vector_load(nodes[2])), first);
  cell->affine = fabs(cross(twist, first)) + fabs(cross(twist, second)) <=
                 32 * DBL_EPSILON * fabs(cross(first, second));
}

/* The edges are the faces. */
StrakeStatus mesh_conform_edges(Mesh *mesh, const bool *changed, StrakeError *error) {
  (void)mesh, (void)changed, (void)error;
  return STRAKE_OK;
}

/* Whether `b` has its ends on opposite sides of the line of `a`, and where it crosses. */
static bool straddles(const Curve *a, const Curve *b, double margin, Coordinates *at) {
  const Coordinates direction = times(1 / norm(curve_chord(a)), curve_chord(a));
  const double start = cross(direction, minus(b->node[0], a->node[0]));
  const double end = cross(direction, minus(b->node[1], a->node[0]));
  if (fmin(start, end) >= -margin || fmax(start, end) <= margin) return false;
  *at = plus(b->node[0], times(start / (start - end), curve_chord(b)));
  return true;
}

bool sides_cross(const Side *a, const Side *b, double margin, Coordinates *at) {
  return straddles(a, b, margin, at) && straddles(b, a, margin, at);
}

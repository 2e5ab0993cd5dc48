/* Cells that give only the nodes on their edges. Each face follows from its own edges alone, and in
 * the same way for every shape, so that neighbours agree. */
#include "mesh/assembly/cells.h"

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
static void fill_hexahedron(double (*nodes)[DIM], int order) {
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

/* The share of an edge's bulge that reaches a place across a square face: it falls linearly there.
 * `weights` are the vertices' at that place. */
static double reach_of_edge(Shape shape, int from, int to, const double *weights) {
  enum { APEX = 4, TOP = 3 };
  const double both = weights[from] + weights[to];
  if (shape == PYRAMID && to != APEX) return both / (1 - weights[APEX]);
  if (shape != PRISM) return 1;
  if (to == from + TOP) return both;
  const double *triangle = weights + (from < TOP ? 0 : TOP);
  return triangle[0] + triangle[1] + triangle[2];
}

/* How far an edge lies from its chord, at a share of the way. */
static Coordinates edge_bulge(Shape shape, double (*nodes)[DIM], int order, int from, int to,
                              double share) {
  Curve curve = {.order = order};
  for (int n = 0; n <= order; n++)
    curve.node[n] = vector_load(nodes[node_on_edge(shape, order, from, to, n)]);
  return minus(curve_offset(&curve, 2 * share - 1), times(share, curve_chord(&curve)));
}

/* The straight cell plus the bulge of each edge, blended as by Szabo and Babuska. At order 2 that
 * is the 15-node prism's and the 13-node pyramid's own map. */
static void fill_node(Shape shape, double (*nodes)[DIM], int order, int node) {
  const double nothing = 1e-9;
  double reference[DIM], weights[MAX_VERTICES];
  lattice_point(shape, order, node, reference);
  lattice_evaluate(shape, 1, reference, weights, NULL);
  const Coordinates first = vector_load(nodes[0]);
  Coordinates offset = {0};
  for (int to = 1; to < shape_vertices(shape); to++) {
    const Coordinates corner = vector_load(nodes[node_of_vertex(shape, order, to)]);
    offset = plus(offset, times(weights[to], minus(corner, first)));
    for (int from = 0; from < to; from++) {
      if (!is_edge(shape, from, to)) continue;
      if (weights[from] + weights[to] > 1 - nothing) return;
      if (weights[from] * weights[to] < nothing) continue;
      const double reach = reach_of_edge(shape, from, to, weights);
      const double a = weights[from] / reach, b = weights[to] / reach, share = (1 + b - a) / 2;
      offset = plus(offset, times(reach * a * b / (share * (1 - share)),
                                  edge_bulge(shape, nodes, order, from, to, share)));
    }
  }
  vector_store(plus(first, offset), nodes[node]);
}

void cell_fill_from_edges(Shape shape, double (*nodes)[DIM], int order) {
  if (shape == HEXAHEDRON) {
    fill_hexahedron(nodes, order);
    return;
  }
  for (int n = 0; n < shape_modes(shape, order); n++) fill_node(shape, nodes, order, n);
}

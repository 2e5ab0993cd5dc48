/* The map of a hexahedron, summed over one axis at a time, and its measures. */
#include "element/quadrature.h"
#include "mesh/bernstein.h"
#include "mesh/box_tree.h"
#include "mesh/geometry.h"
#include "mesh/solid/weights.h"

#include <float.h>

/* The map where the last reference coordinate is fixed, and where the last two are. Each array
 * holds the coordinates of nodes, one node after another. */
typedef struct {
  double offset[DIM * ON_SIDE(MAX_LINE_NODES)], by_last[DIM * ON_SIDE(MAX_LINE_NODES)];
} MapSheet;

typedef struct {
  double offset[DIM * MAX_LINE_NODES], by_second[DIM * MAX_LINE_NODES],
      by_last[DIM * MAX_LINE_NODES];
} MapLine;

INLINE void fix_last(int order, const double *nodes, double at, MapSheet *restrict sheet) {
  const LineWeights weights = line_weights(order, at);
  const int length = DIM * ON_SIDE(order + 1);
  for (int n = 0; n < length; n++) {
    double rise = 0, slope = 0;
    EACH(k, 1, order + 1) {
      const double step = nodes[k * length + n] - nodes[n];
      rise += weights.value[k] * step;
      slope += weights.slope[k] * step;
    }
    sheet->offset[n] = rise;
    sheet->by_last[n] = slope;
  }
  for (int n = 0; n < length; n += DIM)
    EACH(d, 0, DIM) sheet->offset[n + d] += nodes[n + d] - nodes[d];
}

INLINE void fix_second(int order, const MapSheet *sheet, double at, MapLine *restrict line) {
  const LineWeights weights = line_weights(order, at);
  const int length = DIM * (order + 1);
  for (int n = 0; n < length; n++) {
    double offset = 0, by_second = 0, by_last = 0;
    EACH(j, 0, order + 1) {
      offset += weights.value[j] * sheet->offset[j * length + n];
      by_second += weights.slope[j] * sheet->offset[j * length + n];
      by_last += weights.value[j] * sheet->by_last[j * length + n];
    }
    line->offset[n] = offset;
    line->by_second[n] = by_second;
    line->by_last[n] = by_last;
  }
}

INLINE Coordinates weighted_sum(int order, const double *weights, const double *nodes) {
  Coordinates sum = {0};
  EACH(i, 0, order + 1) sum = plus(sum, times(weights[i], vector_load(nodes + DIM * i)));
  return sum;
}

INLINE LocalMap fix_first(int order, const MapLine *line, double at) {
  const LineWeights weights = line_weights(order, at);
  return (LocalMap){weighted_sum(order, weights.value, line->offset),
                    {weighted_sum(order, weights.slope, line->offset),
                     weighted_sum(order, weights.value, line->by_second),
                     weighted_sum(order, weights.value, line->by_last)}};
}

INLINE LocalMap map_of_order(int order, const double *nodes, const double reference[DIM]) {
  MapSheet sheet;
  MapLine line;
  fix_last(order, nodes, reference[2], &sheet);
  fix_second(order, &sheet, reference[1], &line);
  return fix_first(order, &line, reference[0]);
}

static const double *flat_nodes(const Mesh *mesh, int element) {
  return (const double *)(mesh->nodes + mesh->elements[element].first_node);
}

LocalMap element_local_map(const Mesh *mesh, int element, const double reference[DIM]){
    RETURN_FOR_ORDER(mesh->elements[element].order, map_of_order, flat_nodes(mesh, element),
                     reference)}

/* The Jacobian has degree 3 order - 1 along each axis. */
INLINE double volume_of_order(int order, const double *nodes) {
  const int count = line_points_for_degree(DIM * order - 1);
  double points[MAX_LINE_POINTS] = {-1 / sqrt(3), 1 / sqrt(3)}, weights[MAX_LINE_POINTS] = {1, 1};
  if (order > 1) quadrature_gauss(count, points, weights);
  double sum = 0;
  for (int k = 0; k < count; k++) {
    MapSheet sheet;
    fix_last(order, nodes, points[k], &sheet);
    for (int j = 0; j < count; j++) {
      MapLine line;
      fix_second(order, &sheet, points[j], &line);
      for (int i = 0; i < count; i++) {
        const LocalMap map = fix_first(order, &line, points[i]);
        sum += weights[i] * weights[j] * weights[k] * determinant(map.derivative);
      }
    }
  }
  return sum;
}

double mesh_element_volume(const Mesh *mesh, int element) {
  RETURN_FOR_ORDER(mesh->elements[element].order, volume_of_order, flat_nodes(mesh, element))
}

double mesh_side_area(const Mesh *mesh, int element, int side) {
  const Side surface = element_side(mesh, element, side);
  if (mesh->elements[element].affine) return norm(side_area_vector(&surface));
  const int count = surface.order + 4;
  double points[MAX_LINE_POINTS], weights[MAX_LINE_POINTS], sum = 0;
  quadrature_gauss(count, points, weights);
  for (int j = 0; j < count; j++)
    for (int i = 0; i < count; i++) {
      const SidePlace place = side_place(&surface, (double[]){points[i], points[j]});
      sum += weights[i] * weights[j] * norm(cross(place.tangent[0], place.tangent[1]));
    }
  return sum;
}

void clamp_to_shape(Shape shape, double reference[DIM]) {
  (void)shape;
  for (int d = 0; d < DIM; d++) reference[d] = fmax(-1, fmin(1, reference[d]));
}

void element_control_net(const Mesh *mesh, int element, double (*net)[DIM]) {
  const int order = mesh->elements[element].order;
  double(*nodes)[DIM] = mesh->nodes + mesh->elements[element].first_node;
  for (int n = 0; n < IN_CELL(order + 1); n++)
    for (int d = 0; d < DIM; d++) net[n][d] = nodes[n][d] - nodes[0][d];
  for (int d = 0; d < DIM; d++) bernstein_from_values((double *)net + d, DIM, order);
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

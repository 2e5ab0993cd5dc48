/* The maps of the four shapes, and their measures. A product is summed over one axis at a time. */
#include "element/quadrature.h"
#include "mesh/outline.h"
#include "mesh/solid/weights.h"

/* The map where the last reference coordinate is fixed, and where the last two are. Each array
 * holds the coordinates of nodes, one node after another. */
typedef struct {
  double offset[DIM * ON_SIDE(MAX_LINE_NODES)], by_last[DIM * ON_SIDE(MAX_LINE_NODES)];
} MapSheet;

typedef struct {
  double offset[DIM * MAX_LINE_NODES], by_second[DIM * MAX_LINE_NODES],
      by_last[DIM * MAX_LINE_NODES];
} MapLine;

INLINE void fix_last(FaceShape section, int order, const double *nodes, double at,
                     MapSheet *restrict sheet) {
  const LineWeights weights = line_weights(order, at);
  const int length = DIM * face_modes(section, order);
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
  fix_last(SQUARE_FACE, order, nodes, reference[2], &sheet);
  fix_second(order, &sheet, reference[1], &line);
  return fix_first(order, &line, reference[0]);
}

static const double *flat_nodes(const Mesh *mesh, int element) {
  return (const double *)(mesh->nodes + mesh->elements[element].first_node);
}

INLINE LocalMap prism_map(int order, const double *nodes, const double reference[DIM]) {
  const int count = face_modes(TRIANGULAR_FACE, order);
  MapSheet sheet;
  Coordinates section[MAX_TRIANGLE_NODES];
  double weights[MAX_TRIANGLE_NODES];
  fix_last(TRIANGULAR_FACE, order, nodes, reference[2], &sheet);
  for (int n = 0; n < count; n++) section[n] = vector_load(sheet.offset + DIM * n);
  const SidePlace place = triangle_place(order, section, reference, weights);
  const Coordinates first = vector_load(sheet.by_last);
  Coordinates by_last = first;
  for (int n = 1; n < count; n++)
    by_last = plus(by_last, times(weights[n], minus(vector_load(sheet.by_last + DIM * n), first)));
  return (LocalMap){plus(section[0], place.offset), {place.tangent[0], place.tangent[1], by_last}};
}

static LocalMap straight_tetrahedron_map(const double *nodes, const double reference[DIM]) {
  LocalMap map = {0};
  for (int d = 0; d < DIM; d++) {
    map.derivative[d] = times(0.5, minus(vector_load(nodes + DIM * (d + 1)), vector_load(nodes)));
    map.offset = plus(map.offset, times(1 + reference[d], map.derivative[d]));
  }
  return map;
}

static LocalMap other_map(Shape shape, int order, const double *nodes,
                          const double reference[DIM]) {
  if (shape == PRISM) RETURN_FOR_ORDER(order, prism_map, nodes, reference)
  if (shape == TETRAHEDRON && order == 1) return straight_tetrahedron_map(nodes, reference);
  double values[MAX_ELEMENT_NODES], gradients[MAX_ELEMENT_NODES][DIM];
  lattice_evaluate(shape, order, reference, values, gradients);
  LocalMap map = {0};
  for (int n = 1; n < shape_modes(shape, order); n++) {
    const Coordinates node = minus(vector_load(nodes + DIM * n), vector_load(nodes));
    map.offset = plus(map.offset, times(values[n], node));
    EACH(d, 0, DIM) map.derivative[d] = plus(map.derivative[d], times(gradients[n][d], node));
  }
  return map;
}

LocalMap element_local_map(const Mesh *mesh, int element, const double reference[DIM]) {
  const MeshElement *cell = &mesh->elements[element];
  const double *nodes = flat_nodes(mesh, element);
  if (cell->shape != HEXAHEDRON) return other_map(cell->shape, cell->order, nodes, reference);
  RETURN_FOR_ORDER(cell->order, map_of_order, nodes, reference)
}

/* The Jacobian has degree 3 order - 1 along each axis. */
INLINE double volume_of_order(int order, const double *nodes) {
  const int count = line_points_for_degree(DIM * order - 1);
  double points[MAX_LINE_POINTS] = {-1 / sqrt(3), 1 / sqrt(3)}, weights[MAX_LINE_POINTS] = {1, 1};
  if (order > 1) quadrature_gauss(count, points, weights);
  double sum = 0;
  for (int k = 0; k < count; k++) {
    MapSheet sheet;
    fix_last(SQUARE_FACE, order, nodes, points[k], &sheet);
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

/* A straight one has a Jacobian whose mean over each section is its value at the middle. */
static double other_volume(const Mesh *mesh, int element) {
  const MeshElement *cell = &mesh->elements[element];
  double at[DIM], sum = 0;
  shape_centre(cell->shape, at);
  if (cell->order == 1 && cell->shape != PRISM)
    return (cell->shape == PYRAMID ? 8.0 : 4.0) / 3 * element_jacobian(mesh, element, at);
  if (cell->order == 1) {
    for (int sign = -1; sign <= 1; sign += 2) {
      at[2] = sign / sqrt(3);
      sum += 2 * element_jacobian(mesh, element, at);
    }
    return sum;
  }
  Quadrature rule;
  quadrature_for_shape(cell->shape, DIM * cell->order - (cell->shape == TETRAHEDRON ? 3 : 1),
                       &rule);
  for (int q = 0; q < rule.count; q++)
    sum += rule.weight[q] * element_jacobian(mesh, element, rule.point[q]);
  return sum;
}

double mesh_element_volume(const Mesh *mesh, int element) {
  if (mesh->elements[element].shape != HEXAHEDRON) return other_volume(mesh, element);
  RETURN_FOR_ORDER(mesh->elements[element].order, volume_of_order, flat_nodes(mesh, element))
}

double mesh_side_area(const Mesh *mesh, int element, int side) {
  const Side surface = element_side(mesh, element, side);
  if (mesh->elements[element].affine || side_nodes(&surface) == 3)
    return norm(side_area_vector(&surface));
  SideQuadrature rule;
  quadrature_for_face(surface.shape, 2 * surface.order + 7, &rule);
  double sum = 0;
  for (int q = 0; q < rule.count; q++) {
    const SidePlace place = side_place(&surface, rule.point[q]);
    sum += rule.weight[q] * norm(cross(place.tangent[0], place.tangent[1]));
  }
  return sum;
}

#include "mesh/geometry.h"

#include "mesh/outline.h"

#include <float.h>

static Coordinates first_node(const Mesh *mesh, int element) {
  return vector_load(mesh->nodes[mesh->elements[element].first_node]);
}

void mesh_map(const Mesh *mesh, int element, const double reference[DIM], double position[DIM],
              double jacobian[DIM][DIM]) {
  const LocalMap map = element_local_map(mesh, element, reference);
  if (position) vector_store(plus(first_node(mesh, element), map.offset), position);
  if (!jacobian) return;
  for (int i = 0; i < DIM; i++)
    for (int j = 0; j < DIM; j++) jacobian[i][j] = component(map.derivative[j], i);
}

double element_jacobian(const Mesh *mesh, int element, const double reference[DIM]) {
  const LocalMap map = element_local_map(mesh, element, reference);
  return determinant(map.derivative);
}

Side element_side(const Mesh *mesh, int element, int side) {
  const MeshElement *cell = &mesh->elements[element];
  Side result = side_blank(shape_side_shape(cell->shape, side), cell->order);
  for (int n = 0; n < side_nodes(&result); n++)
    result.node[n] = vector_load(
        mesh->nodes[cell->first_node + lattice_side_node(cell->shape, cell->order, side, n)]);
  return result;
}

Side side_oriented(const Side *side, int orientation) {
  Side result = side_blank(side_shape(side), side->order);
  for (int n = 0; n < side_nodes(side); n++)
    result.node[orient_index(side_shape(side), orientation, side->order + 1, n)] = side->node[n];
  return result;
}

Coordinates element_corner(const Mesh *mesh, int element, int corner) {
  const MeshElement *cell = &mesh->elements[element];
  return vector_load(
      mesh->nodes[cell->first_node + node_of_vertex(cell->shape, cell->order, corner)]);
}

void mesh_element_centre(const Mesh *mesh, int element, double position[DIM]) {
  double reference[DIM];
  shape_centre(mesh->elements[element].shape, reference);
  mesh_map(mesh, element, reference, position, NULL);
}

double mesh_volume(const Mesh *mesh) {
  long double sum = 0;
  for (int e = 0; e < mesh->element_count; e++) sum += mesh_element_volume(mesh, e);
  return (double)sum;
}

double element_thickness(const Mesh *mesh, int element) {
  double largest = DBL_MIN;
  for (int s = 0; s < shape_sides(mesh->elements[element].shape); s++) {
    const Side side = element_side(mesh, element, s);
    largest = fmax(largest, DIM == 2 ? side_length(&side) : norm(side_area_vector(&side)));
  }
  return fabs(mesh_element_volume(mesh, element)) / largest;
}

/* The map need not be invertible outside the shape, so iterates stay in it. */
static bool newton_reaches(const Mesh *mesh, int element, Coordinates point,
                           double reference[DIM]) {
  const Coordinates target = minus(point, first_node(mesh, element));
  for (int iteration = 0; iteration < 30; iteration++) {
    const LocalMap map = element_local_map(mesh, element, reference);
    const Coordinates miss = minus(target, map.offset), before = vector_load(reference);
    double size = 0;
    for (int d = 0; d < DIM; d++) size += norm(map.derivative[d]);
    if (norm(miss) <= DBL_EPSILON * (64 * size + 2 * norm(point))) return true;
    const double jacobian = determinant(map.derivative);
    if (!(jacobian > 0)) return false;
    for (int d = 0; d < DIM; d++) {
      LocalMap replaced = map; /* Cramer's rule */
      replaced.derivative[d] = miss;
      reference[d] += determinant(replaced.derivative) / jacobian;
    }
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

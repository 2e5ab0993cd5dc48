/* Mesh generators give straight elements high-order nodes too, a little off their places. Sides are
 * straightened first, for both their elements at once, so that lowering an element opens no gap. */
#include "element/lattice.h"
#include "mesh/assembly/stages.h"
#include "mesh/geometry.h"
#include "mesh/outline.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

/* How far a node may move, as a share of its element's thickness. */
static const double NOISE = 1e-9;

/* The widest gap between two neighbours that is closed, as a share of the side's length. */
static const double GAP = 1e-6;

/* Farther from the origin than this many lengths, rounding bends a side's nodes measurably. */
static const double REMOTE = 1e3;

static void set_side(Mesh *mesh, int face, int half, const Curve *curve) {
  const MeshElement *element = &mesh->elements[mesh->faces[face].element[half]];
  const Curve fitted = curve_with_order(curve, element->order);
  for (int n = 1; n < element->order; n++) {
    const int node = lattice_side_node(element->shape, element->order, mesh->faces[face].side[half],
                                       half == 0 ? n : element->order - n);
    vector_store(fitted.node[n], mesh->nodes[element->first_node + node]);
  }
}

/* One half's curve, run in the direction of half 0. */
static Curve forward_curve(const Mesh *mesh, int face, int half) {
  const Curve curve = face_curve(mesh, face, half);
  return half == 0 ? curve : curve_reversed(&curve);
}

static int lower_half(const Mesh *mesh, int face) {
  const int *element = mesh->faces[face].element;
  return element[1] >= 0 && mesh->elements[element[1]].order < mesh->elements[element[0]].order;
}

void mesh_conform_face(Mesh *mesh, int face) {
  if (mesh->faces[face].element[1] < 0) return;
  const int from = lower_half(mesh, face);
  const Motion to_first = face_motion(&mesh->faces[face]);
  const Motion motion = from == 1 ? to_first : motion_inverse(to_first);
  Curve curve = forward_curve(mesh, face, from);
  for (int n = 0; n <= curve.order; n++) curve.node[n] = moved(motion, curve.node[n]);
  set_side(mesh, face, 1 - from, &curve);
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

static double deviation(const Curve *curve, const Curve *other) {
  const Curve fitted = curve_with_order(other, curve->order);
  double largest = 0;
  for (int n = 1; n < curve->order; n++)
    largest = fmax(largest, distance(curve->node[n], fitted.node[n]));
  return largest;
}

static StrakeStatus check_gap(const Mesh *mesh, int face, StrakeError *error) {
  const int *element = mesh->faces[face].element;
  if (element[1] < 0) return STRAKE_OK;
  const int low = lower_half(mesh, face);
  const Curve coarse = forward_curve(mesh, face, low), fine = forward_curve(mesh, face, 1 - low);
  const double gap = deviation(&fine, &coarse);
  const Coordinates at = curve_point(&coarse, 0);
  REQUIRE(gap <= GAP * norm(curve_chord(&fine)) + 16 * DBL_EPSILON * norm(at), error,
          STRAKE_BAD_INPUT,
          "elements %" PRId64 " and %" PRId64 " curve their common side at (%g, %g) differently, "
          "by %.3g; give the whole mesh one order and let neighbours share their nodes",
          mesh->elements[element[0]].tag, mesh->elements[element[1]].tag, at.x, at.y, gap);
  return STRAKE_OK;
}

static Curve simplest_curve(const Mesh *mesh, int face, const double *slack) {
  const int *element = mesh->faces[face].element;
  const double allowed = fmin(slack[element[0]], slack[element[element[1] >= 0]]);
  const Curve curve = forward_curve(mesh, face, lower_half(mesh, face));
  for (int order = 1; order < curve.order; order++) {
    const Curve simpler = curve_with_order(&curve, order);
    if (deviation(&curve, &simpler) <= allowed) return simpler;
  }
  return curve;
}

/* Fills `nodes` at a lower order, and says whether they describe the same element. */
static bool fits_order(const Mesh *mesh, int e, int order, double slack, double (*nodes)[DIM]) {
  const MeshElement *element = &mesh->elements[e];
  double reference[DIM], position[DIM];
  for (int n = 0; n < shape_modes(element->shape, order); n++) {
    lattice_point(element->shape, order, n, reference);
    mesh_map(mesh, e, reference, nodes[n], NULL);
  }
  for (int s = 0; s < shape_sides(element->shape); s++)
    vector_store(element_corner(mesh, e, s), nodes[lattice_side_node(element->shape, order, s, 0)]);
  MeshElement lowered = {.shape = element->shape, .order = order};
  const Mesh trial = {.elements = &lowered, .nodes = nodes};
  for (int n = 0; n < shape_modes(element->shape, element->order); n++) {
    lattice_point(element->shape, element->order, n, reference);
    mesh_map(&trial, 0, reference, position, NULL);
    if (!(distance(vector_load(position), vector_load(mesh->nodes[element->first_node + n])) <=
          2 * slack))
      return false;
  }
  return true;
}

static bool is_straight(const Mesh *mesh, const double *slack) {
  double nodes[MAX_SIDES][DIM];
  for (int e = 0; e < mesh->element_count; e++)
    if (!fits_order(mesh, e, 1, slack[e], nodes)) return false;
  return true;
}

/* Lowers the elements, no further than their faces allow, and closes up the node array. */
static void lower_elements(Mesh *mesh, const double *slack, const int *face_order) {
  mesh->node_count = 0;
  for (int e = 0; e < mesh->element_count; e++) {
    MeshElement *element = &mesh->elements[e];
    double nodes[MAX_ELEMENT_NODES][DIM];
    int order = 1;
    for (int s = 0; s < shape_sides(element->shape); s++)
      if (face_order[element->face[s]] > order) order = face_order[element->face[s]];
    while (order < element->order && !fits_order(mesh, e, order, slack[e], nodes)) order++;
    const size_t count = (size_t)shape_modes(element->shape, order);
    memmove(mesh->nodes + mesh->node_count,
            order < element->order ? nodes : mesh->nodes + element->first_node,
            count * sizeof *nodes);
    element->order = order;
    element->first_node = mesh->node_count;
    mesh->node_count += count;
  }
}

static StrakeStatus lower(Arena *scratch, Mesh *mesh, StrakeError *error) {
  double *slack;
  int *face_order;
  ALLOCATE(scratch, slack, mesh->element_count, error);
  ALLOCATE(scratch, face_order, mesh->face_count, error);
  for (int e = 0; e < mesh->element_count; e++)
    slack[e] =
        NOISE * element_thickness(mesh, e) + 16 * DBL_EPSILON * norm(element_corner(mesh, e, 0));
  for (int f = 0; f < mesh->face_count; f++) TRY(check_gap(mesh, f, error));
  const bool straight = is_straight(mesh, slack);
  for (int f = 0; f < mesh->face_count && !straight; f++) {
    Curve curve = simplest_curve(mesh, f, slack);
    /* A remote side matches exactly only if both its elements keep the very same nodes. */
    if (norm(curve.node[0]) > REMOTE * norm(curve_chord(&curve)))
      curve = forward_curve(mesh, f, lower_half(mesh, f));
    face_order[f] = curve.order;
    for (int half = 0; half < 2; half++)
      if (mesh->faces[f].element[half] >= 0) set_side(mesh, f, half, &curve);
  }
  lower_elements(mesh, slack, face_order);
  for (int f = 0; f < mesh->face_count; f++) mesh_conform_face(mesh, f);
  return STRAKE_OK;
}

StrakeStatus mesh_simplify(Mesh *mesh, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = mesh->geometric_order > 1 ? lower(&scratch, mesh, error) : STRAKE_OK;
  arena_release(&scratch);
  for (int e = 0; e < mesh->element_count; e++) mesh_mark_affine(mesh, e);
  return status;
}

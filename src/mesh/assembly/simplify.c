/* Mesh generators give straight elements high-order nodes too, a little off their places. Sides are
 * straightened first, for both their elements at once, so that lowering an element opens no gap. */
#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"
#include "mesh/geometry.h"

#include <float.h>
#include <inttypes.h>
#include <string.h>

/* How far a node may move, as a share of its element's thickness. */
static const double NOISE = 1e-9;

/* The widest gap between two neighbours that is closed, as a share of the side's length. */
static const double GAP = 1e-6;

/* Farther from the origin than this many lengths, rounding bends a side's nodes measurably. */
static const double REMOTE = 1e3;

static double deviation(const Side *side, const Side *other) {
  const Side fitted = side_with_order(other, side->order);
  double largest = 0;
  for (int n = 0; n < side_nodes(side); n++)
    largest = fmax(largest, distance(side->node[n], fitted.node[n]));
  return largest;
}

static StrakeStatus check_gap(const Mesh *mesh, int face, StrakeError *error) {
  const int *element = mesh->faces[face].element;
  if (element[1] < 0) return STRAKE_OK;
  const int low = face_lower_half(mesh, face);
  const Side coarse = face_side_forward(mesh, face, low),
             fine = face_side_forward(mesh, face, 1 - low);
  const double gap = deviation(&fine, &coarse);
  const Coordinates at = side_centre(&coarse);
  REQUIRE(gap <= GAP * side_length(&fine) + 16 * DBL_EPSILON * norm(at), error, STRAKE_BAD_INPUT,
          "elements %" PRId64 " and %" PRId64 " curve their common side at %s differently, "
          "by %.3g; give the whole mesh one order and let neighbours share their nodes",
          mesh->elements[element[0]].tag, mesh->elements[element[1]].tag, place_text(at).text, gap);
  return STRAKE_OK;
}

static Side simplest_side(const Mesh *mesh, int face, double allowed) {
  const Side side = face_side_forward(mesh, face, face_lower_half(mesh, face));
  /* A remote side matches exactly only if both its elements keep the very same nodes. */
  if (norm(side.node[0]) > REMOTE * side_length(&side)) return side;
  for (int order = 1; order < side.order; order++) {
    const Side simpler = side_with_order(&side, order);
    if (deviation(&side, &simpler) <= allowed) return simpler;
  }
  return side;
}

/* In 3D a face takes with it the edges of other elements, which all touch its vertices. */
static double face_slack(const Mesh *mesh, int face, const double *slack,
                         const double *vertex_slack) {
  const int *element = mesh->faces[face].element;
  double least = fmin(slack[element[0]], slack[element[element[1] >= 0]]);
  for (int c = 0; DIM == 3 && c < face_corner_count(mesh, face); c++)
    least = fmin(least, vertex_slack[face_vertex(mesh, face, 0, c)]);
  return least;
}

/* Fills `nodes` at a lower order, and says whether they describe the same element. */
static bool fits_order(const Mesh *mesh, int e, int order, double slack, double (*nodes)[DIM]) {
  const MeshElement *element = &mesh->elements[e];
  double reference[DIM], position[DIM];
  for (int n = 0; n < shape_modes(element->shape, order); n++) {
    lattice_point(element->shape, order, n, reference);
    mesh_map(mesh, e, reference, nodes[n], NULL);
  }
  for (int v = 0; v < shape_vertices(element->shape); v++)
    vector_store(element_corner(mesh, e, v), nodes[node_of_vertex(element->shape, order, v)]);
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
  double nodes[MAX_VERTICES][DIM];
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
  double *slack, *vertex_slack;
  int *face_order;
  ALLOCATE(scratch, slack, mesh->element_count, error);
  ALLOCATE(scratch, face_order, mesh->face_count, error);
  ALLOCATE(scratch, vertex_slack, mesh->vertex_count, error);
  for (int v = 0; v < mesh->vertex_count; v++) vertex_slack[v] = INFINITY;
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    slack[e] =
        NOISE * element_thickness(mesh, e) + 16 * DBL_EPSILON * norm(element_corner(mesh, e, 0));
    for (int v = 0; v < shape_vertices(element->shape); v++)
      vertex_slack[element->vertex[v]] = fmin(vertex_slack[element->vertex[v]], slack[e]);
  }
  for (int f = 0; f < mesh->face_count; f++) TRY(check_gap(mesh, f, error));
  const bool straight = is_straight(mesh, slack);
  for (int f = 0; f < mesh->face_count && !straight; f++) {
    const Side side = simplest_side(mesh, f, face_slack(mesh, f, slack, vertex_slack));
    face_order[f] = side.order;
    for (int half = 0; half < 2; half++)
      if (mesh->faces[f].element[half] >= 0) face_set_side(mesh, f, half, &side);
  }
  lower_elements(mesh, slack, face_order);
  return mesh_conform(mesh, NULL, error);
}

StrakeStatus mesh_simplify(Mesh *mesh, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = lower(&scratch, mesh, error);
  arena_release(&scratch);
  return status;
}

/* An edge belongs to a ring or fan of elements, which is found by walking through their faces. */
#include "mesh/assembly/cells.h"

/* An element's edge from one of its vertices to another, and a side that holds it. */
typedef struct {
  int element, from, to, side;
} EdgeVisit;

typedef struct {
  Mesh *mesh;
  bool periodic;  /* the walk passes periodic faces */
  uint32_t *done; /* by element: a bit for each edge */
} EdgeWalk;

static uint32_t edge_bit(EdgeVisit visit) {
  const int high = visit.from > visit.to ? visit.from : visit.to;
  return 1U << (high * (high - 1) / 2 + visit.from + visit.to - high);
}

static EdgeVisit with_other_side(const EdgeWalk *walk, EdgeVisit visit) {
  const Shape shape = walk->mesh->elements[visit.element].shape;
  visit.side = side_with_vertices(shape, visit.from, visit.to, visit.side);
  return visit;
}

static int vertex_across(const Mesh *mesh, const MeshFace *face, int half, int vertex) {
  const Shape own = mesh->elements[face->element[half]].shape;
  int corner = 0;
  while (vertex_of_side(own, face->side[half], corner) != vertex) corner++;
  return vertex_of_side(mesh->elements[face->element[1 - half]].shape, face->side[1 - half],
                        orient_index(shape_side_shape(own, face->side[half]),
                                     mesh_face_orientation(face, half), 2, corner));
}

/* Goes through the visit's side, and takes the curve along unless it is NULL. False at a boundary.
 */
static bool step_round(const EdgeWalk *walk, EdgeVisit *visit, Curve *curve) {
  const MeshFace *face = &walk->mesh->faces[walk->mesh->elements[visit->element].face[visit->side]];
  const bool periodic = mesh_face_is_periodic(face);
  if (face->element[1] < 0 || (periodic && !walk->periodic)) return false;
  const int half = face->element[0] != visit->element || face->side[0] != visit->side;
  *visit = with_other_side(
      walk, (EdgeVisit){face->element[1 - half], vertex_across(walk->mesh, face, half, visit->from),
                        vertex_across(walk->mesh, face, half, visit->to), face->side[1 - half]});
  for (int n = 0; curve && periodic && n <= curve->order; n++)
    curve->node[n] = moved(face_motion_from(face, half), curve->node[n]);
  return true;
}

static double *edge_node(const Mesh *mesh, EdgeVisit visit, int n) {
  const MeshElement *element = &mesh->elements[visit.element];
  return mesh->nodes[element->first_node +
                     node_on_edge(element->shape, element->order, visit.from, visit.to, n)];
}

static bool same_edge(EdgeVisit a, EdgeVisit b) {
  return a.element == b.element && edge_bit(a) == edge_bit(b);
}

static EdgeVisit of_lowest_order(const EdgeWalk *walk, EdgeVisit start) {
  const MeshElement *elements = walk->mesh->elements;
  EdgeVisit lowest = start;
  for (int way = 0; way < 2; way++) {
    EdgeVisit visit = way ? with_other_side(walk, start) : start;
    while (step_round(walk, &visit, NULL)) {
      if (same_edge(visit, start)) return lowest;
      if (elements[visit.element].order < elements[lowest.element].order) lowest = visit;
    }
  }
  return lowest;
}

/* An edge that a turn carries onto itself must lie on the turn's axis. */
static void put_on_axis(const EdgeWalk *walk, EdgeVisit source) {
  const Mesh *mesh = walk->mesh;
  const MeshElement *own = &mesh->elements[source.element];
  for (EdgeVisit visit = source;;) {
    const MeshFace *face = &mesh->faces[mesh->elements[visit.element].face[visit.side]];
    if (!step_round(walk, &visit, NULL)) return;
    const int *vertex = mesh->elements[visit.element].vertex;
    if (vertex[visit.from] != own->vertex[source.from] ||
        vertex[visit.to] != own->vertex[source.to])
      return;
    for (int n = 1; n < own->order && face->turn != 0; n++) {
      double *node = edge_node(mesh, source, n);
      vector_store(point_on_axis(face_motion(face), vector_load(node)), node);
    }
    if (same_edge(visit, source)) return;
  }
}

static void spread(const EdgeWalk *walk, EdgeVisit source) {
  if (walk->periodic) put_on_axis(walk, source);
  Curve own = {.order = walk->mesh->elements[source.element].order};
  for (int n = 0; n <= own.order; n++) own.node[n] = vector_load(edge_node(walk->mesh, source, n));
  walk->done[source.element] |= edge_bit(source);
  for (int way = 0; way < 2; way++) {
    EdgeVisit visit = way ? with_other_side(walk, source) : source;
    Curve curve = own;
    while (step_round(walk, &visit, &curve)) {
      if (same_edge(visit, source)) return;
      const Curve fitted = curve_with_order(&curve, walk->mesh->elements[visit.element].order);
      for (int n = 1; n < fitted.order; n++)
        vector_store(fitted.node[n], edge_node(walk->mesh, visit, n));
      walk->done[visit.element] |= edge_bit(visit);
    }
  }
}

static StrakeStatus conform(Arena *scratch, Mesh *mesh, const bool *changed, bool periodic,
                            StrakeError *error) {
  EdgeWalk walk = {.mesh = mesh, .periodic = periodic};
  ALLOCATE(scratch, walk.done, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    if (mesh->elements[e].order == 1 || (changed && !changed[e])) continue;
    const Shape shape = mesh->elements[e].shape;
    for (int side = 0; side < shape_sides(shape); side++) {
      const FaceShape face = shape_side_shape(shape, side);
      for (int edge = 0; edge < face_corners(face); edge++) {
        const EdgeVisit visit = {e, vertex_of_side(shape, side, edge_corner(face, edge, 0)),
                                 vertex_of_side(shape, side, edge_corner(face, edge, 1)), side};
        if (!(walk.done[e] & edge_bit(visit))) spread(&walk, of_lowest_order(&walk, visit));
      }
    }
  }
  return STRAKE_OK;
}

StrakeStatus mesh_conform_edges(Mesh *mesh, const bool *changed, StrakeError *error) {
  Arena scratch = {0};
  StrakeStatus status = changed ? conform(&scratch, mesh, changed, true, error) : STRAKE_OK;
  /* A curve that is moved there and back again is rounded, and true neighbours can be exact. */
  if (status == STRAKE_OK) status = conform(&scratch, mesh, changed, false, error);
  arena_release(&scratch);
  return status;
}

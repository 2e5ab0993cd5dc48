#include "mesh/locate.h"

#include "mesh/box_tree.h"

#include <float.h>

struct MeshLocator {
  const Mesh *mesh;
  BoxTree tree;
};

typedef struct {
  const Mesh *mesh;
  MeshPlace place;
  bool outer_sides_only;
} Finding;

StrakeStatus mesh_locator_create(Arena *arena, const Mesh *mesh, MeshLocator **locator,
                                 StrakeError *error) {
  BoxedItem *items;
  ALLOCATE(arena, *locator, 1, error);
  ALLOCATE(arena, items, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) items[e] = (BoxedItem){element_box(mesh, e), e};
  (*locator)->mesh = mesh;
  return box_tree_build(arena, items, mesh->element_count, &(*locator)->tree, error);
}

static void try_inside(BoxSearch *search, int element) {
  Finding *finding = search->context;
  MeshPlace place = {.element = element, .inside = true};
  if (!element_holds(finding->mesh, element, search->box.low, place.reference)) return;
  finding->place = place;
  search->reach = -1;
}

static bool is_inner_side(const Mesh *mesh, int element, int side) {
  const MeshFace *face = &mesh->faces[mesh->elements[element].face[side]];
  return face->element[1] >= 0 && !mesh_face_is_periodic(face);
}

static void try_sides(BoxSearch *search, int element) {
  Finding *finding = search->context;
  const Shape shape = finding->mesh->elements[element].shape;
  const Coordinates point = search->box.low;
  for (int side = 0; side < shape_sides(shape); side++) {
    if (finding->outer_sides_only && is_inner_side(finding->mesh, element, side)) continue;
    const Side outline = element_side(finding->mesh, element, side);
    double along[SIDE_DIM];
    side_nearest(&outline, point, along);
    const double gap = distance(side_offset(&outline, along), minus(point, outline.node[0]));
    if (!(gap < finding->place.distance)) continue;
    const double round_off = 1e-10 * side_length(&outline) + 8 * DBL_EPSILON * norm(point);
    finding->place = (MeshPlace){.element = element, .inside = gap <= round_off, .distance = gap};
    shape_side_point(shape, side, along, finding->place.reference);
    search->reach = fmin(search->reach, gap);
  }
}

MeshPlace mesh_locate(const MeshLocator *locator, const double position[DIM]) {
  Finding finding = {.mesh = locator->mesh,
                     .place = {.reference = {-1, -1, IN_3D(-1)}, .distance = INFINITY}};
  if (!isfinite(norm(vector_load(position)))) return finding.place;
  BoxSearch search = {box_at(vector_load(position)), 0, try_inside, &finding};
  box_tree_search(&locator->tree, &search);
  if (finding.place.inside) return finding.place;
  search.visit = try_sides;
  /* A surface is costly to search, and only the cells at the point can have it on an inner one. */
  if (DIM == 3 && locator->mesh->faces) {
    box_tree_search(&locator->tree, &search);
    finding.outer_sides_only = true;
  }
  search.reach = finding.place.distance;
  box_tree_search(&locator->tree, &search);
  return finding.place;
}

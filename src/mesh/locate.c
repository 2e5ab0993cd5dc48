#include "mesh/locate.h"

#include "mesh/box_tree.h"
#include "mesh/share.h"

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
  int count = 0;
  for (int e = 0; e < mesh->element_count; e++)
    if (mesh_owns(mesh, e)) items[count++] = (BoxedItem){element_box(mesh, e), e};
  (*locator)->mesh = mesh;
  return box_tree_build(arena, items, count, &(*locator)->tree, error);
}

/* A search that reaches no further than a point visits the tree's items in their order. */
StrakeStatus mesh_find_precedence(Arena *arena, const Mesh *whole, int **precedence,
                                  StrakeError *error) {
  ALLOCATE(arena, *precedence, whole->element_count, error);
  Arena scratch = {0};
  MeshLocator *locator;
  const StrakeStatus status = mesh_locator_create(&scratch, whole, &locator, error);
  for (int i = 0; status == STRAKE_OK && i < whole->element_count; i++)
    (*precedence)[locator->tree.items[i].item] = i;
  arena_release(&scratch);
  return status;
}

static const int *precedence_of(const Mesh *mesh) {
  return mesh->share ? mesh->share->precedence : NULL;
}

static void try_inside(BoxSearch *search, int element) {
  Finding *finding = search->context;
  const int *precedence = precedence_of(finding->mesh);
  if (precedence && finding->place.inside &&
      precedence[element] > precedence[finding->place.element])
    return;
  MeshPlace place = {.element = element, .inside = true};
  if (!element_holds(finding->mesh, element, search->box.low, place.reference)) return;
  finding->place = place;
  if (!precedence) search->reach = -1;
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

MeshPlace mesh_locate_together(const MeshLocator *locator, const double position[DIM]) {
  const Ranks *ranks = mesh_ranks(locator->mesh);
  MeshPlace place = mesh_locate(locator, position);
  if (ranks_count(ranks) == 1) return place;
  double nearest = place.distance;
  ranks_min(ranks, &nearest, 1);
  const bool rivals = isfinite(nearest) && place.distance == nearest;
  const double own = rivals ? precedence_of(locator->mesh)[place.element] : (double)INFINITY;
  double first = own;
  ranks_min(ranks, &first, 1);
  const bool wins = rivals && own == first;
  double inside = wins && place.inside;
  ranks_max(ranks, &inside, 1);
  place.inside = inside > 0;
  place.distance = nearest;
  if (!wins) place.element = -1;
  return place;
}

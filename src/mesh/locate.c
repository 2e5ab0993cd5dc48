#include "mesh/locate.h"

#include "mesh/box_tree.h"
#include "mesh/hull.h"
#include "mesh/share.h"

#include <float.h>

struct MeshLocator {
  const Mesh *mesh;
  BoxTree tree;
  Hull *hulls;    /* NULL until it is sharpened */
  double largest; /* of their sizes */
};

typedef struct {
  const Mesh *mesh;
  const Hull *hulls;
  double share;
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

StrakeStatus mesh_locator_sharpen(Arena *arena, MeshLocator *locator, StrakeError *error) {
  if (locator->hulls) return STRAKE_OK;
  ALLOCATE(arena, locator->hulls, locator->mesh->element_count, error);
  for (int i = 0; i < locator->tree.count; i++) {
    const int element = locator->tree.items[i].item;
    locator->hulls[element] = element_hull(locator->mesh, element);
    locator->largest = fmax(locator->largest, locator->hulls[element].size);
  }
  return STRAKE_OK;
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
  if (finding->hulls && hull_clearance(&finding->hulls[element], search->box.low) > 0) return;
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
  if (finding->hulls) {
    const Hull *hull = &finding->hulls[element];
    if (hull_clearance(hull, point) > fmin(search->reach, finding->share * hull->size)) return;
  }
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

MeshPlace mesh_locate_near(const MeshLocator *locator, const double position[DIM], double share) {
  Finding finding = {.mesh = locator->mesh,
                     .hulls = locator->hulls,
                     .share = share,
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
  search.reach = fmin(finding.place.distance, locator->hulls ? share * locator->largest : INFINITY);
  box_tree_search(&locator->tree, &search);
  return finding.place;
}

MeshPlace mesh_locate(const MeshLocator *locator, const double position[DIM]) {
  return mesh_locate_near(locator, position, INFINITY);
}

void mesh_agree_on_places(const MeshLocator *locator, MeshPlace *places, int count) {
  const Ranks *ranks = mesh_ranks(locator->mesh);
  if (ranks_count(ranks) == 1) return;
  double nearest[count], own[count], first[count], inside[count];
  for (int p = 0; p < count; p++) nearest[p] = places[p].distance;
  ranks_min(ranks, nearest, count);
  for (int p = 0; p < count; p++) {
    const bool rivals = isfinite(nearest[p]) && places[p].distance == nearest[p];
    first[p] = own[p] = rivals ? precedence_of(locator->mesh)[places[p].element] : (double)INFINITY;
  }
  ranks_min(ranks, first, count);
  for (int p = 0; p < count; p++) {
    const bool wins = isfinite(own[p]) && own[p] == first[p];
    inside[p] = wins && places[p].inside;
    if (!wins) places[p].element = -1;
  }
  ranks_max(ranks, inside, count);
  for (int p = 0; p < count; p++) {
    places[p].inside = inside[p] > 0;
    places[p].distance = nearest[p];
  }
}

MeshPlace mesh_locate_together(const MeshLocator *locator, const double position[DIM]) {
  MeshPlace place = mesh_locate(locator, position);
  mesh_agree_on_places(locator, &place, 1);
  return place;
}

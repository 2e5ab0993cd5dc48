#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"
#include "mesh/geometry.h"
#include "mesh/words.h"

#include <inttypes.h>
#include <string.h>

static StrakeStatus check_corners(const Mesh *mesh, int e, StrakeError *error) {
  const MeshElement *element = &mesh->elements[e];
  for (int v = 1; v < shape_vertices(element->shape); v++)
    for (int earlier = 0; earlier < v; earlier++)
      REQUIRE(element->vertex[earlier] != element->vertex[v], error, STRAKE_BAD_INPUT,
              "element %" PRId64 " is degenerate: it has the node at %s as two of its "
              "corners; mesh that place again",
              element->tag, place_text(element_corner(mesh, e, v)).text);
  return STRAKE_OK;
}

/* The items MAX_SIDES * element + side, and after them the sides of the draft. */
typedef struct {
  const Mesh *mesh;
  const Draft *draft;
  const int *vertex_of_point;
} AllSides;

static RepeatKey key_of_side(const void *context, int item) {
  const AllSides *all = context;
  const int listed = item - MAX_SIDES * all->mesh->element_count, side = item % MAX_SIDES;
  RepeatKey key = {0};
  int count = 0;
  if (listed >= 0) {
    const int *corner = all->draft->sides.items[listed].corner;
    for (; count < MAX_FACE_CORNERS && corner[count] != NO_POINT; count++)
      key.number[count] = all->vertex_of_point[corner[count]];
  } else {
    const MeshElement *element = &all->mesh->elements[item / MAX_SIDES];
    if (side >= shape_sides(element->shape)) return (RepeatKey){{-1}};
    for (; count < face_modes(shape_side_shape(element->shape, side), 1); count++)
      key.number[count] = element->vertex[vertex_of_side(element->shape, side, count)];
  }
  return key_sorted(key, count);
}

static StrakeStatus refuse_crowded_side(const Mesh *mesh, const int items[3], StrakeError *error) {
  const Side side = element_side(mesh, items[0] / MAX_SIDES, items[0] % MAX_SIDES);
  return FAIL(error, STRAKE_BAD_INPUT,
              "elements %" PRId64 ", %" PRId64 " and %" PRId64 " share one side at %s, so "
              "they overlap; check that no " REGION_WORD
              " is meshed twice and that holes are cut out",
              mesh->elements[items[0] / MAX_SIDES].tag, mesh->elements[items[1] / MAX_SIDES].tag,
              mesh->elements[items[2] / MAX_SIDES].tag, place_text(side_centre(&side)).text);
}

static int *face_slot(Mesh *mesh, int item) {
  return &mesh->elements[item / MAX_SIDES].face[item % MAX_SIDES];
}

/* Leaves in each side's slot the item of the side across it, and for each side of the draft that of
 * an element's. */
static StrakeStatus find_twins(Arena *scratch, Mesh *mesh, const Draft *draft, Numbering *numbering,
                               StrakeError *error) {
  const int own = MAX_SIDES * mesh->element_count, count = own + draft->sides.count;
  const AllSides all = {mesh, draft, numbering->vertex_of_point};
  int *first;
  ALLOCATE(scratch, first, count, error);
  for (int e = 0; e < mesh->element_count; e++) TRY(check_corners(mesh, e, error));
  TRY(find_repeats((KeyedItems){count, mesh->vertex_count, MAX_FACE_CORNERS, key_of_side, &all},
                   first, error));
  for (int item = 0; item < own; item++) {
    if (first[item] == item) {
      mesh->face_count += item % MAX_SIDES < shape_sides(mesh->elements[item / MAX_SIDES].shape);
      continue;
    }
    int *twin = face_slot(mesh, first[item]);
    if (*twin >= 0) return refuse_crowded_side(mesh, (int[]){first[item], *twin, item}, error);
    *twin = item;
    *face_slot(mesh, item) = first[item];
  }
  for (int item = own; item < count; item++)
    numbering->face_of_side[item - own] = first[item] < own ? first[item] : -1;
  return STRAKE_OK;
}

StrakeStatus mesh_connect(Mesh *mesh, const Draft *draft, Numbering *numbering,
                          StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = find_twins(&scratch, mesh, draft, numbering, error);
  arena_release(&scratch);
  TRY(status);
  ALLOCATE(&mesh->arena, mesh->faces, mesh->face_count, error);
  /* Faces are numbered as elements first meet them, which keeps both close in memory. */
  for (int e = 0, next = 0; e < mesh->element_count; e++)
    for (int s = 0; s < shape_sides(mesh->elements[e].shape); s++) {
      int *slot = &mesh->elements[e].face[s];
      const int twin = *slot;
      if (twin >= 0 && twin / MAX_SIDES < e) {
        *slot = *face_slot(mesh, twin);
        continue;
      }
      mesh->faces[next] = (MeshFace){.element = {e, twin < 0 ? -1 : twin / MAX_SIDES},
                                     .side = {s, twin < 0 ? -1 : twin % MAX_SIDES}};
      *slot = next++;
    }
  for (int l = 0; l < draft->sides.count; l++)
    if (numbering->face_of_side[l] >= 0)
      numbering->face_of_side[l] = *face_slot(mesh, numbering->face_of_side[l]);
  return STRAKE_OK;
}

/* Swaps the first two reference coordinates. */
static void turn_over(Mesh *mesh, int e) {
  MeshElement *element = &mesh->elements[e];
  const MeshElement before = *element;
  const int count = shape_modes(before.shape, before.order);
  double(*nodes)[DIM] = mesh->nodes + before.first_node, old[MAX_ELEMENT_NODES][DIM];
  memcpy(old, nodes, (size_t)count * sizeof *old);
  for (int n = 0; n < count; n++)
    memcpy(nodes[n], old[cell_mirrored_node(before.shape, before.order, n)], sizeof *old);
  for (int v = 0; v < shape_vertices(before.shape); v++)
    element->vertex[v] = before.vertex[cell_mirrored_vertex(before.shape, v)];
  for (int s = 0; s < shape_sides(before.shape); s++) {
    element->face[s] = before.face[cell_mirrored_side(before.shape, s)];
    MeshFace *face = &mesh->faces[element->face[s]];
    face->side[face->element[0] == e ? 0 : 1] = s;
  }
}

static int orientation_by_vertices(const Mesh *mesh, int face) {
  int vertices[2][MAX_FACE_CORNERS] = {0};
  for (int half = 0; half < 2; half++)
    for (int c = 0; c < face_corner_count(mesh, face); c++)
      vertices[half][c] = face_vertex(mesh, face, half, c);
  return orientation_between(shape_of_face(mesh, face), vertices[0], vertices[1]);
}

static StrakeStatus refuse_twist(const Mesh *mesh, int element, int side, StrakeError *error) {
  return FAIL(error, STRAKE_BAD_INPUT,
              "the mesh is folded at element %" PRId64 " near %s: its " REGION_WORD " is twisted "
              "and has no one orientation; mesh it again",
              mesh->elements[element].tag,
              place_text(element_side(mesh, element, side).node[0]).text);
}

static StrakeStatus orient_piece(Mesh *mesh, int seed, bool *seen, int *queue, StrakeError *error) {
  int count = 1;
  double volume = 0;
  queue[0] = seed;
  seen[seed] = true;
  for (int head = 0; head < count; head++) {
    const int e = queue[head];
    volume += mesh_element_volume(mesh, e);
    for (int s = 0; s < shape_sides(mesh->elements[e].shape); s++) {
      const int f = mesh->elements[e].face[s];
      const int other = mesh->faces[f].element[mesh->faces[f].element[0] == e];
      if (other < 0) continue;
      const int orientation = orientation_by_vertices(mesh, f);
      const bool agree =
          sides_oppose(face_handedness(mesh, f, 0), face_handedness(mesh, f, 1), orientation);
      if (orientation < 0 || (!agree && seen[other])) return refuse_twist(mesh, e, s, error);
      if (!agree) turn_over(mesh, other);
      if (!seen[other]) queue[count++] = other;
      seen[other] = true;
    }
  }
  if (volume < 0)
    for (int i = 0; i < count; i++) turn_over(mesh, queue[i]);
  return STRAKE_OK;
}

static StrakeStatus orient_pieces(Arena *scratch, Mesh *mesh, StrakeError *error) {
  bool *seen;
  int *queue;
  ALLOCATE(scratch, seen, mesh->element_count, error);
  ALLOCATE(scratch, queue, mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++)
    if (!seen[e]) TRY(orient_piece(mesh, e, seen, queue, error));
  for (int f = 0; f < mesh->face_count && DIM == 3; f++)
    if (mesh->faces[f].element[1] >= 0)
      mesh->faces[f].orientation = orientation_by_vertices(mesh, f);
  return STRAKE_OK;
}

StrakeStatus mesh_orient(Mesh *mesh, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = orient_pieces(&scratch, mesh, error);
  arena_release(&scratch);
  return status;
}

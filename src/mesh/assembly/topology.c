#include "element/lattice.h"
#include "mesh/assembly/stages.h"
#include "mesh/geometry.h"
#include "mesh/outline.h"

#include <inttypes.h>
#include <string.h>

static Entry edge_entry(int a, int b, int item) {
  return a < b ? (Entry){a, b, item} : (Entry){b, a, item};
}

/* An entry for each side, with the item MAX_SIDES * element + side, then one for each line. */
static StrakeStatus list_edges(const Mesh *mesh, const Draft *draft, Numbering *numbering,
                               Entry *edges, int *count, StrakeError *error) {
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    const int sides = shape_sides(element->shape);
    for (int s = 0; s < sides; s++) {
      for (int earlier = 0; earlier < s; earlier++)
        REQUIRE(element->vertex[earlier] != element->vertex[s], error, STRAKE_BAD_INPUT,
                "element %" PRId64 " is degenerate: it has the node at (%g, %g) as two of its "
                "corners; mesh that place again",
                element->tag, element_corner(mesh, e, s).x, element_corner(mesh, e, s).y);
      edges[(*count)++] =
          edge_entry(element->vertex[s], element->vertex[(s + 1) % sides], MAX_SIDES * e + s);
    }
  }
  const int first_line = MAX_SIDES * mesh->element_count;
  for (int l = 0; l < draft->lines.count; l++) {
    const int a = numbering->vertex_of_point[draft->lines.items[l].end[0]];
    const int b = numbering->vertex_of_point[draft->lines.items[l].end[1]];
    numbering->face_of_line[l] = -1;
    if (a >= 0 && b >= 0) edges[(*count)++] = edge_entry(a, b, first_line + l);
  }
  return entries_sort(edges, *count, mesh->vertex_count, error);
}

static StrakeStatus refuse_crowded_edge(const Mesh *mesh, const Entry *edges, StrakeError *error) {
  const Curve side = element_side(mesh, edges[0].item / MAX_SIDES, edges[0].item % MAX_SIDES);
  const Coordinates at = curve_point(&side, 0);
  return FAIL(error, STRAKE_BAD_INPUT,
              "elements %" PRId64 ", %" PRId64 " and %" PRId64 " share one side at (%g, %g), so "
              "they overlap; check that no surface is meshed twice and that holes are cut out",
              mesh->elements[edges[0].item / MAX_SIDES].tag,
              mesh->elements[edges[1].item / MAX_SIDES].tag,
              mesh->elements[edges[2].item / MAX_SIDES].tag, at.x, at.y);
}

static int *face_slot(Mesh *mesh, int item) {
  return &mesh->elements[item / MAX_SIDES].face[item % MAX_SIDES];
}

/* Leaves in each side's slot the item of the side across it, and for each line that of a side. */
static StrakeStatus find_twins(Arena *scratch, Mesh *mesh, const Draft *draft, Numbering *numbering,
                               StrakeError *error) {
  const int first_line = MAX_SIDES * mesh->element_count;
  Entry *edges;
  int count = 0;
  ALLOCATE(scratch, edges, first_line + draft->lines.count, error);
  TRY(list_edges(mesh, draft, numbering, edges, &count, error));
  for (int first = 0, run; first < count; first += run) {
    const Entry *edge = edges + first;
    run = entries_run(edges, count, first);
    int sides = 0;
    while (sides < run && edge[sides].item < first_line) sides++;
    if (sides == 0) continue;
    if (sides > 2) return refuse_crowded_edge(mesh, edge, error);
    if (sides == 2) *face_slot(mesh, edge[0].item) = edge[1].item;
    for (int i = sides; i < run; i++)
      numbering->face_of_line[edge[i].item - first_line] = edge[0].item;
    if (sides == 2) *face_slot(mesh, edge[1].item) = edge[0].item;
    mesh->face_count++;
  }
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
  for (int l = 0; l < draft->lines.count; l++)
    if (numbering->face_of_line[l] >= 0)
      numbering->face_of_line[l] = *face_slot(mesh, numbering->face_of_line[l]);
  return STRAKE_OK;
}

/* Swaps the two reference coordinates. */
static void turn_over(Mesh *mesh, int e) {
  MeshElement *element = &mesh->elements[e];
  const MeshElement before = *element;
  const int sides = shape_sides(before.shape), order = before.order;
  double(*nodes)[DIM] = mesh->nodes + before.first_node, old[MAX_ELEMENT_NODES][DIM];
  memcpy(old, nodes, (size_t)shape_modes(before.shape, order) * sizeof *old);
  for (int j = 0; j <= order; j++)
    for (int i = 0; i <= (before.shape == TRIANGLE ? order - j : order); i++)
      memcpy(nodes[lattice_index(before.shape, order, i, j)],
             old[lattice_index(before.shape, order, j, i)], sizeof *old);
  for (int s = 0; s < sides; s++) {
    element->vertex[s] = before.vertex[(sides - s) % sides];
    element->face[s] = before.face[sides - 1 - s];
    MeshFace *face = &mesh->faces[element->face[s]];
    face->side[face->element[0] == e ? 0 : 1] = s;
  }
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
      if (face_vertex(mesh, f, 0, 0) == face_vertex(mesh, f, 1, 0)) {
        REQUIRE(!seen[other], error, STRAKE_BAD_INPUT,
                "the mesh is folded at element %" PRId64 " near (%g, %g): its surface is twisted "
                "and has no one orientation; mesh it again",
                mesh->elements[e].tag, element_corner(mesh, e, s).x, element_corner(mesh, e, s).y);
        turn_over(mesh, other);
      }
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
  return STRAKE_OK;
}

StrakeStatus mesh_orient(Mesh *mesh, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = orient_pieces(&scratch, mesh, error);
  arena_release(&scratch);
  return status;
}

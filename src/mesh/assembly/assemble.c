#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"

#include <limits.h>
#include <stdlib.h>

void draft_release(Draft *draft) {
  free(draft->points.items);
  free(draft->cells.items);
  free(draft->cell_points.items);
  free(draft->groups.items);
  free(draft->sides.items);
  free(draft->members.items);
  free(draft->ties.items);
  *draft = (Draft){0};
}

StrakeStatus draft_add_group(Draft *draft, const char *name, int dimension, StrakeError *error) {
  int number = 0;
  for (int g = 0; g < draft->groups.count; g++)
    if (draft->groups.items[g].number > number) number = draft->groups.items[g].number;
  APPEND(draft->groups, error,
         (MeshGroup){.name = name, .number = number + (number < INT_MAX), .dimension = dimension});
  return STRAKE_OK;
}

static int corner_point(const Draft *draft, const DraftCell *cell, int corner) {
  const int node = node_of_vertex(cell->shape, cell->order, corner);
  return draft->cell_points.items[cell->first_point + node];
}

static RepeatKey key_of_cell(const void *context, int index) {
  const Draft *draft = context;
  const DraftCell *cell = &draft->cells.items[index];
  RepeatKey corners = {0};
  for (int v = 0; v < shape_vertices(cell->shape); v++)
    corners.number[v] = corner_point(draft, cell, v);
  return cell_key(cell->shape, corners);
}

static void add_element(Mesh *mesh, const Draft *draft, const DraftCell *cell,
                        int *vertex_of_point) {
  MeshElement *element = &mesh->elements[mesh->element_count++];
  *element = (MeshElement){
      .shape = cell->shape, .order = cell->order, .tag = cell->tag, .first_node = mesh->node_count};
  for (int s = 0; s < MAX_SIDES; s++) element->face[s] = -1;
  for (int v = 0; v < MAX_VERTICES; v++) element->vertex[v] = -1;
  bool hollow = false;
  for (int n = 0; n < shape_modes(cell->shape, cell->order); n++, mesh->node_count++) {
    const int point = draft->cell_points.items[cell->first_point + n];
    if (point == NO_POINT)
      hollow = true;
    else
      vector_store(draft->points.items[point], mesh->nodes[mesh->node_count]);
  }
  if (hollow) cell_fill_from_edges(cell->shape, mesh->nodes + element->first_node, cell->order);
  for (int v = 0; v < shape_vertices(cell->shape); v++) {
    int *vertex = &vertex_of_point[corner_point(draft, cell, v)];
    if (*vertex < 0) *vertex = mesh->vertex_count++;
    element->vertex[v] = *vertex;
  }
  if (cell->order > mesh->geometric_order) mesh->geometric_order = cell->order;
}

static StrakeStatus add_elements(Mesh *mesh, const Draft *draft, Numbering *numbering,
                                 StrakeError *error) {
  int *original = numbering->element_of_cell;
  /* MSH 2 lists a cell once for each of its groups. */
  TRY(find_repeats(
      (KeyedItems){draft->cells.count, draft->points.count, MAX_VERTICES, key_of_cell, draft},
      original, error));
  ALLOCATE(&mesh->arena, mesh->elements, draft->cells.count, error);
  ALLOCATE(&mesh->arena, mesh->nodes, draft->cell_points.count, error);
  for (int p = 0; p < draft->points.count; p++) numbering->vertex_of_point[p] = -1;
  for (int c = 0; c < draft->cells.count; c++) {
    const bool repeat = original[c] != c;
    numbering->element_of_cell[c] =
        repeat ? numbering->element_of_cell[original[c]] : mesh->element_count;
    if (!repeat) add_element(mesh, draft, &draft->cells.items[c], numbering->vertex_of_point);
  }
  return STRAKE_OK;
}

static StrakeStatus keep_ties(Mesh *mesh, const Draft *draft, const int *vertex_of_point,
                              StrakeError *error) {
  if (draft->ties.count == 0) return STRAKE_OK;
  ALLOCATE(&mesh->arena, mesh->periodic_links, 1, error);
  struct MeshPeriodicLinks *links = mesh->periodic_links;
  ALLOCATE(&mesh->arena, links->ties, draft->ties.count, error);
  for (int t = 0; t < draft->ties.count; t++) {
    PeriodicTie tie = draft->ties.items[t];
    for (int end = 0; end < 2; end++) tie.point[end] = vertex_of_point[tie.point[end]];
    if (tie.point[0] >= 0 && tie.point[1] >= 0) links->ties[links->count++] = tie;
  }
  return STRAKE_OK;
}

static StrakeStatus build(Arena *scratch, Mesh *mesh, const Draft *draft, StrakeError *error) {
  Numbering numbering;
  ALLOCATE(scratch, numbering.element_of_cell, draft->cells.count, error);
  ALLOCATE(scratch, numbering.vertex_of_point, draft->points.count, error);
  ALLOCATE(scratch, numbering.face_of_side, draft->sides.count, error);
  TRY(add_elements(mesh, draft, &numbering, error));
  TRY(mesh_connect(mesh, draft, &numbering, error));
  TRY(mesh_orient(mesh, error));
  if (mesh->geometric_order > 1 && !draft->simplified) TRY(mesh_simplify(mesh, error));
  for (int e = 0; e < mesh->element_count; e++) {
    mesh_mark_affine(mesh, e);
    TRY(mesh_check_element(mesh, e, error));
  }
  TRY(mesh_gather_groups(mesh, draft, &numbering, error));
  return keep_ties(mesh, draft, numbering.vertex_of_point, error);
}

StrakeStatus mesh_assemble(const Draft *draft, Mesh **mesh, StrakeError *error) {
  Arena arena = {0}, scratch = {0};
  ALLOCATE(&arena, *mesh, 1, error);
  (*mesh)->arena = arena;
  const StrakeStatus status = build(&scratch, *mesh, draft, error);
  arena_release(&scratch);
  if (status == STRAKE_OK) return status;
  mesh_destroy(*mesh);
  *mesh = NULL;
  return status;
}

#include "element/lattice.h"
#include "mesh/assembly/stages.h"

#include <stdlib.h>
#include <string.h>

void draft_release(Draft *draft) {
  free(draft->points.items);
  free(draft->cells.items);
  free(draft->cell_points.items);
  free(draft->groups.items);
  free(draft->lines.items);
  free(draft->members.items);
  free(draft->ties.items);
  *draft = (Draft){0};
}

static int corner_point(const Draft *draft, const DraftCell *cell, int corner) {
  const int node = lattice_side_node(cell->shape, cell->order, corner, 0);
  return draft->cell_points.items[cell->first_point + node];
}

/* The corners from the least on, towards its lesser neighbour: the same for every listing. */
static void canonical_corners(const Draft *draft, int index, int corners[MAX_SIDES]) {
  const DraftCell *cell = &draft->cells.items[index];
  const int sides = shape_sides(cell->shape);
  int given[MAX_SIDES] = {0}, least = 0;
  for (int s = 0; s < sides; s++) {
    given[s] = corner_point(draft, cell, s);
    if (given[s] < given[least]) least = s;
  }
  const int step = given[(least + 1) % sides] < given[(least + sides - 1) % sides] ? 1 : sides - 1;
  for (int s = 0; s < MAX_SIDES; s++)
    corners[s] = s < sides ? given[(least + s * step) % sides] : NO_POINT;
}

/* MSH 2 lists a cell once for each of its groups. Points each cell at its first listing. */
static StrakeStatus find_originals(Arena *scratch, const Draft *draft, int *original,
                                   StrakeError *error) {
  const int count = draft->cells.count;
  Entry *entries;
  ALLOCATE(scratch, entries, count, error);
  int corners[MAX_SIDES], earlier[MAX_SIDES];
  for (int c = 0; c < count; c++) {
    canonical_corners(draft, c, corners);
    entries[c] = (Entry){corners[0], corners[2], c};
    original[c] = c;
  }
  TRY(entries_sort(entries, count, draft->points.count, error));
  for (int first = 0, run; first < count; first += run) {
    run = entries_run(entries, count, first);
    /* In a valid mesh no more than two different cells share both keys. */
    for (int i = first + 1, other = first; i < first + run; i++) {
      canonical_corners(draft, entries[i].item, corners);
      canonical_corners(draft, entries[first].item, earlier);
      int match = first;
      if (memcmp(corners, earlier, sizeof corners) != 0) {
        canonical_corners(draft, entries[other].item, earlier);
        if (memcmp(corners, earlier, sizeof corners) != 0) other = i;
        match = other;
      }
      original[entries[i].item] = entries[match].item;
    }
  }
  return STRAKE_OK;
}

/* Coons' patch, which is the map of a quadrilateral that has nodes on its sides only. */
static void fill_interior(double (*nodes)[DIM], int order) {
  const int row = order + 1, top = order * row;
  for (int j = 1; j < order; j++)
    for (int i = 1; i < order; i++)
      for (int d = 0; d < DIM; d++) {
        const double u = (double)i / order, v = (double)j / order;
        const int left = j * row;
        const double lower = nodes[i][d] - (1 - u) * nodes[0][d] - u * nodes[order][d];
        const double upper =
            nodes[top + i][d] - (1 - u) * nodes[top][d] - u * nodes[top + order][d];
        nodes[left + i][d] =
            (1 - u) * nodes[left][d] + u * nodes[left + order][d] + (1 - v) * lower + v * upper;
      }
}

static void add_element(Mesh *mesh, const Draft *draft, const DraftCell *cell,
                        int *vertex_of_point) {
  MeshElement *element = &mesh->elements[mesh->element_count++];
  *element = (MeshElement){.shape = cell->shape,
                           .order = cell->order,
                           .tag = cell->tag,
                           .first_node = mesh->node_count,
                           .face = {-1, -1, -1, -1},
                           .vertex = {-1, -1, -1, -1}};
  bool hollow = false;
  for (int n = 0; n < shape_modes(cell->shape, cell->order); n++, mesh->node_count++) {
    const int point = draft->cell_points.items[cell->first_point + n];
    if (point == NO_POINT)
      hollow = true;
    else
      vector_store(draft->points.items[point], mesh->nodes[mesh->node_count]);
  }
  if (hollow) fill_interior(mesh->nodes + element->first_node, cell->order);
  for (int s = 0; s < shape_sides(cell->shape); s++) {
    int *vertex = &vertex_of_point[corner_point(draft, cell, s)];
    if (*vertex < 0) *vertex = mesh->vertex_count++;
    element->vertex[s] = *vertex;
  }
  if (cell->order > mesh->geometric_order) mesh->geometric_order = cell->order;
}

static StrakeStatus add_elements(Mesh *mesh, const Draft *draft, Numbering *numbering,
                                 StrakeError *error) {
  int *original = numbering->element_of_cell;
  Arena scratch = {0};
  const StrakeStatus status = find_originals(&scratch, draft, original, error);
  arena_release(&scratch);
  TRY(status);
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
  ALLOCATE(scratch, numbering.face_of_line, draft->lines.count, error);
  TRY(add_elements(mesh, draft, &numbering, error));
  TRY(mesh_connect(mesh, draft, &numbering, error));
  TRY(mesh_orient(mesh, error));
  TRY(mesh_simplify(mesh, error));
  for (int e = 0; e < mesh->element_count; e++) TRY(mesh_check_element(mesh, e, error));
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

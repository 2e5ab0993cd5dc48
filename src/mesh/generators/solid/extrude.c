/* The draft's first points are the footprint's vertices at each z. Other nodes are not shared. */
#include "mesh/generators/grid.h"
#include "mesh/outline.h"

#include <string.h>

static const char *const END_NAMES[2] = {"back", "front"};

typedef struct {
  const Footprint *footprint;
  const double *z;
  int layers;
} Extrusion;

static int point_of(const Extrusion *extrusion, int vertex, int level) {
  return level * extrusion->footprint->vertex_count + vertex;
}

static StrakeStatus check(const Extrusion *extrusion, StrakeError *error) {
  const Footprint *footprint = extrusion->footprint;
  int order = 1;
  for (int c = 0; c < footprint->cell_count; c++) {
    const FootprintCell *cell = &footprint->cells[c];
    if (cell->order > order) order = cell->order;
  }
  for (int g = 0; g < footprint->group_count; g++)
    for (int end = 0; end < 2; end++)
      REQUIRE(!footprint->groups[g].ends || strcmp(footprint->groups[g].name, END_NAMES[end]) != 0,
              error, STRAKE_BAD_INPUT,
              "the 2D mesh has a boundary named '%s', which is the name of an end of the extruded "
              "mesh; rename it",
              END_NAMES[end]);
  TRY(check_generated_size((double)footprint->cell_count * extrusion->layers, CELLS_HEXAHEDRON,
                           order, error));
  return check_ascending(extrusion->z, extrusion->layers, "extrusion", 2, error);
}

static StrakeStatus add_cell(Draft *draft, const Extrusion *extrusion, const FootprintCell *cell,
                             int layer, StrakeError *error) {
  const int vertex_at[2][2] = {{0, 1}, {cell->corners - 1, 2}};
  const int order = cell->order;
  const Shape shape = cell->corners == 3 ? PRISM : HEXAHEDRON;
  const int section = shape_modes(shape, order) / (order + 1);
  APPEND(draft->cells, error, (DraftCell){cell->tag, draft->cell_points.count, shape, order});
  for (int n = 0; n < shape_modes(shape, order); n++) {
    int index[DIM];
    lattice_indices(shape, order, n, index);
    const int i = index[0], j = index[1], k = index[2];
    const double *at = extrusion->footprint->nodes[cell->first_node + n % section];
    int point = draft->points.count;
    if (i % order == 0 && j % order == 0 && k % order == 0)
      point = point_of(extrusion, cell->vertex[vertex_at[j / order][i / order]], layer + k / order);
    else
      APPEND(draft->points, error, (Coordinates){0});
    draft->points.items[point] =
        (Coordinates){at[0], at[1], grid_coordinate(extrusion->z, order, layer * order + k)};
    APPEND(draft->cell_points, error, point);
  }
  return STRAKE_OK;
}

static StrakeStatus add_group(Draft *draft, const Extrusion *extrusion, const FootprintGroup *group,
                              StrakeError *error) {
  const int index = draft->groups.count;
  APPEND(draft->groups, error,
         (MeshGroup){.name = group->name,
                     .number = group->number,
                     .dimension = group->ends ? DIM - 1 : DIM});
  for (int layer = 0; layer < extrusion->layers; layer++)
    for (int m = 0; m < group->count; m++) {
      if (!group->ends) {
        APPEND(draft->members, error,
               (DraftMember){index, layer * extrusion->footprint->cell_count + group->cells[m]});
        continue;
      }
      DraftSide side = {.group = index};
      for (int c = 0; c < MAX_FACE_CORNERS; c++)
        side.corner[c] = point_of(extrusion, group->ends[m][c % 2], layer + c / 2);
      APPEND(draft->sides, error, side);
    }
  return STRAKE_OK;
}

static StrakeStatus add_end(Draft *draft, const Extrusion *extrusion, int end, StrakeError *error) {
  TRY(draft_add_group(draft, END_NAMES[end], DIM - 1, error));
  for (int n = 0; n < extrusion->footprint->cell_count; n++) {
    DraftSide side = {.corner[3] = NO_POINT, .group = draft->groups.count - 1};
    for (int c = 0; c < extrusion->footprint->cells[n].corners; c++)
      side.corner[c] =
          point_of(extrusion, extrusion->footprint->cells[n].vertex[c], end * extrusion->layers);
    APPEND(draft->sides, error, side);
  }
  return STRAKE_OK;
}

static StrakeStatus fill_draft(Draft *draft, const Extrusion *extrusion, StrakeError *error) {
  const Footprint *footprint = extrusion->footprint;
  TRY(check(extrusion, error));
  for (int p = 0; p < point_of(extrusion, 0, extrusion->layers + 1); p++)
    APPEND(draft->points, error, (Coordinates){0});
  for (int layer = 0; layer < extrusion->layers; layer++)
    for (int c = 0; c < footprint->cell_count; c++)
      TRY(add_cell(draft, extrusion, &footprint->cells[c], layer, error));
  for (int g = 0; g < footprint->group_count; g++)
    TRY(add_group(draft, extrusion, &footprint->groups[g], error));
  for (int end = 0; end < 2; end++) TRY(add_end(draft, extrusion, end, error));
  for (int t = 0; t < footprint->tie_count; t++) {
    const FootprintTie *tie = &footprint->ties[t];
    for (int level = 0; level <= extrusion->layers; level++)
      APPEND(draft->ties, error,
             (PeriodicTie){tie->link,
                           {point_of(extrusion, tie->vertex[0], level),
                            point_of(extrusion, tie->vertex[1], level)}});
  }
  return STRAKE_OK;
}

StrakeStatus mesh_extrude(const Footprint *footprint, const double *z, int cells, Mesh **mesh,
                          StrakeError *error) {
  *mesh = NULL;
  Draft draft = {.simplified = true};
  StrakeStatus status = fill_draft(&draft, &(Extrusion){footprint, z, cells}, error);
  if (status == STRAKE_OK) status = mesh_assemble(&draft, mesh, error);
  draft_release(&draft);
  TRY(status);
  (*mesh)->geometric_order = footprint->geometric_order;
  (*mesh)->extruded = true;
  return STRAKE_OK;
}

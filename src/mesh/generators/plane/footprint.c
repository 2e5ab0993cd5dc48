#include "mesh/assembly/draft.h"
#include "mesh/outline.h"
#include "mesh/sources.h"

#include <string.h>

static StrakeStatus copy_group(Arena *arena, const Mesh *mesh, const MeshGroup *group,
                               FootprintGroup *copy, StrakeError *error) {
  *copy = (FootprintGroup){
      .name = arena_copy_text(arena, group->name), .number = group->number, .count = group->count};
  REQUIRE(copy->name, error, STRAKE_FAILURE, "out of memory; use a smaller mesh");
  if (group->dimension == DIM) {
    ALLOCATE(arena, copy->cells, group->count, error);
    memcpy(copy->cells, group->members, (size_t)group->count * sizeof *copy->cells);
    return STRAKE_OK;
  }
  ALLOCATE(arena, copy->ends, group->count, error);
  for (int m = 0; m < group->count; m++)
    for (int end = 0; end < 2; end++)
      copy->ends[m][end] = face_vertex(mesh, group->members[m], 0, end);
  return STRAKE_OK;
}

StrakeStatus mesh_footprint(Arena *arena, const Mesh *mesh, Footprint *footprint,
                            StrakeError *error) {
  *footprint = (Footprint){.cell_count = mesh->element_count,
                           .vertex_count = mesh->vertex_count,
                           .group_count = mesh->group_count,
                           .tie_count = mesh->periodic_links ? mesh->periodic_links->count : 0,
                           .geometric_order = mesh->geometric_order};
  ALLOCATE(arena, footprint->cells, mesh->element_count, error);
  ALLOCATE(arena, footprint->nodes, mesh->node_count, error);
  ALLOCATE(arena, footprint->groups, mesh->group_count, error);
  ALLOCATE(arena, footprint->ties, footprint->tie_count, error);
  memcpy(footprint->nodes, mesh->nodes, mesh->node_count * sizeof *mesh->nodes);
  for (int e = 0; e < mesh->element_count; e++) {
    const MeshElement *element = &mesh->elements[e];
    footprint->cells[e] = (FootprintCell){.tag = element->tag,
                                          .corners = shape_vertices(element->shape),
                                          .order = element->order,
                                          .first_node = element->first_node};
    memcpy(footprint->cells[e].vertex, element->vertex, sizeof element->vertex);
  }
  for (int g = 0; g < mesh->group_count; g++)
    TRY(copy_group(arena, mesh, &mesh->groups[g], &footprint->groups[g], error));
  for (int t = 0; mesh->periodic_links && t < footprint->tie_count; t++) {
    const PeriodicTie tie = mesh->periodic_links->ties[t];
    footprint->ties[t] = (FootprintTie){tie.link, {tie.point[0], tie.point[1]}};
  }
  return STRAKE_OK;
}

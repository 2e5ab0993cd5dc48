#include "split/fill.h"

#include "mesh/neighbour.h"
#include "mesh/share.h"

#include <stdlib.h>

/* The nodes that one element joins, by their numbers in the whole mesh. */
typedef struct {
  int element, count, node[MAX_SIDES + 1];
} Clique;

static int by_element(const void *first, const void *second) {
  return ((const Clique *)first)->element - ((const Clique *)second)->element;
}

static Clique clique_of(const Mesh *mesh, const bool *implicit, bool hybrid, int element) {
  Clique clique = {.element = mesh_element_number(mesh, element)};
  if (!hybrid) clique.node[clique.count++] = clique.element;
  for (int side = 0; side < element_sides(mesh, element); side++) {
    const int neighbour = neighbour_across(mesh, element, side);
    if (neighbour < 0 || !implicit[neighbour]) continue;
    clique.node[clique.count++] = hybrid
                                      ? mesh_face_number(mesh, mesh->elements[element].face[side])
                                      : mesh_element_number(mesh, neighbour);
  }
  return clique;
}

static StrakeStatus size_of_graph(Arena *scratch, const Mesh *mesh, Clique *cliques, int elements,
                                  bool hybrid, FactorSize *size, StrakeError *error) {
  int *node_of, nodes = 0;
  int(*links)[2];
  size_t count = 0;
  ALLOCATE(scratch, node_of, hybrid ? mesh_whole_faces(mesh) : mesh_whole_elements(mesh), error);
  ALLOCATE(scratch, links, (size_t)elements * MAX_SIDES * MAX_SIDES, error);
  if (mesh->share) qsort(cliques, (size_t)elements, sizeof *cliques, by_element);
  for (const Clique *clique = cliques; clique < cliques + elements; clique++) {
    for (int i = 0; i < clique->count; i++) {
      if (!node_of[clique->node[i]]) node_of[clique->node[i]] = ++nodes;
      for (int j = 0; j < (hybrid ? i : i > 0); j++) {
        links[count][0] = node_of[clique->node[i]] - 1;
        links[count++][1] = node_of[clique->node[j]] - 1;
      }
    }
  }
  return linear_factor_size(nodes, (const int(*)[2])links, count, size, error);
}

static StrakeStatus find_size(Arena *scratch, const Mesh *mesh, const bool *implicit, int elements,
                              bool hybrid, FactorSize *size, StrakeError *error) {
  const Ranks *ranks = mesh_ranks(mesh);
  const bool first = ranks_self(ranks) == 0;
  Clique *cliques;
  size_t own = 0;
  ALLOCATE_AGREED(ranks, scratch, cliques, first ? elements : mesh->element_count, error);
  for (int e = 0; e < mesh->element_count; e++) {
    if (implicit[e] && mesh_owns(mesh, e)) cliques[own++] = clique_of(mesh, implicit, hybrid, e);
  }
  ranks_gather(ranks, cliques, own * sizeof *cliques, cliques);
  TRY(ranks_agree(ranks,
                  first ? size_of_graph(scratch, mesh, cliques, elements, hybrid, size, error)
                        : STRAKE_OK,
                  error));
  ranks_broadcast(ranks, 0, size, sizeof *size);
  return STRAKE_OK;
}

StrakeStatus region_factor_size(const Mesh *mesh, const bool *implicit, int elements, bool hybrid,
                                FactorSize *size, StrakeError *error) {
  Arena scratch = {0};
  const StrakeStatus status = find_size(&scratch, mesh, implicit, elements, hybrid, size, error);
  arena_release(&scratch);
  return status;
}

/* Joins what $Periodic lists. The motion is fitted to the node pairs: the matrix is optional, and
 * files differ on which way it maps. A link says only that Gmsh copied a mesh, so one that is no
 * shift or turn between two boundaries is passed over. */
#include "mesh/periodic/motions.h"
#include "mesh/periodic/periodic.h"

typedef struct {
  Coordinates *position; /* by vertex */
  int *link_of[2];       /* by vertex: the last link, counted from 1, that has it on this side */
  RimSet whole[2];       /* rims with all corners in the link */
  RimSet touching[2];
} Linking;

/* Sorts the unpaired rims to the two sides of a link; false if one of them is to stay open. */
static bool collect_sides(const Pairing *pairing, Linking *linking, int link,
                          const bool *keep_open) {
  for (int side = 0; side < 2; side++) {
    RimSet *whole = &linking->whole[side], *touching = &linking->touching[side];
    whole->count = touching->count = 0;
    for (int i = 0; i < pairing->open.count; i++) {
      Rim *rim = pairing->open.rims[i];
      const bool stays = keep_open && keep_open[rim->face];
      int corners = 0;
      for (int c = 0; c < rim->corners; c++)
        corners += linking->link_of[side][face_vertex(pairing->mesh, rim->face, 0, c)] == link;
      if (corners == rim->corners && stays) return false;
      if (rim->partner || stays) continue;
      if (corners == rim->corners) whole->rims[whole->count++] = rim;
      if (corners >= 1) touching->rims[touching->count++] = rim;
    }
  }
  return true;
}

static void pair_link(const Pairing *pairing, Linking *linking, const PeriodicTie *ties, int count,
                      const bool *keep_open) {
  const int link = ties[0].link + 1;
  for (int t = 0; t < count; t++)
    for (int side = 0; side < 2; side++) linking->link_of[side][ties[t].point[side]] = link;
  if (!collect_sides(pairing, linking, link, keep_open)) return;
  const Motion motion = motion_of_ties(linking->position, ties, count);
  if (linking->whole[1].count > 0 &&
      pair_wholly(pairing, linking->whole[0], linking->whole[1], motion).gap > 0)
    return;
  /* Some files leave out the nodes that bound a curve or surface. */
  pair_by_motion(pairing, linking->touching[0], linking->touching[1], motion, false);
}

StrakeStatus pair_links(Pairing *pairing, const bool *keep_open, StrakeError *error) {
  const Mesh *mesh = pairing->mesh;
  if (!mesh->periodic_links) return STRAKE_OK;
  Linking linking;
  ALLOCATE(&pairing->scratch, linking.position, mesh->vertex_count, error);
  for (int side = 0; side < 2; side++) {
    ALLOCATE(&pairing->scratch, linking.link_of[side], mesh->vertex_count, error);
    TRY(rim_set_create(pairing, pairing->open.count, &linking.whole[side], error));
    TRY(rim_set_create(pairing, pairing->open.count, &linking.touching[side], error));
  }
  for (int e = 0; e < mesh->element_count; e++)
    for (int s = 0; s < shape_vertices(mesh->elements[e].shape); s++)
      linking.position[mesh->elements[e].vertex[s]] = element_corner(mesh, e, s);
  const PeriodicTie *ties = mesh->periodic_links->ties;
  for (int first = 0, end = 0; first < mesh->periodic_links->count; first = end) {
    while (end < mesh->periodic_links->count && ties[end].link == ties[first].link) end++;
    pair_link(pairing, &linking, ties + first, end - first, keep_open);
  }
  return STRAKE_OK;
}

StrakeStatus mesh_join_as_filed(Mesh *mesh, const bool *keep_open, StrakeError *error) {
  if (!mesh->periodic_links) return STRAKE_OK;
  Pairing pairing;
  StrakeStatus status = pairing_begin(&pairing, mesh, error);
  if (status == STRAKE_OK) status = pair_links(&pairing, keep_open, error);
  return pairing_end(&pairing, status, error);
}

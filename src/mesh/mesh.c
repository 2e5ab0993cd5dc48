#include "mesh/mesh.h"

#include "mesh/share/packet.h"

void mesh_destroy(Mesh *mesh) {
  if (!mesh) return;
  if (mesh->share) ghost_links_destroy(mesh->share->ghosts);
  arena_release(&mesh->arena);
}

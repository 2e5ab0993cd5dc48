#include "mesh/mesh.h"

#include "mesh/share/packet.h"

void mesh_destroy(Mesh *mesh) {
  if (!mesh) return;
  if (mesh->share) ghost_links_destroy(mesh->share->ghosts);
  if (mesh->share) mesh_destroy(mesh->share->rim);
  arena_release(&mesh->arena);
}

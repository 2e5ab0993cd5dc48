#include "mesh/mesh.h"

void mesh_destroy(Mesh *mesh) {
  if (mesh) arena_release(&mesh->arena);
}

/* Any bytes are refused with a message, or give a mesh on which everything else works. */
#include "mesh/description/describe.h"
#include "mesh/geometry.h"
#include "mesh/gmsh/gmsh.h"
#include "mesh/locate.h"
#include "mesh/periodic/periodic.h"

#include <stdlib.h>

static void insist(bool condition) {
  if (!condition) abort();
}

static void check_faces(const Mesh *mesh) {
  for (int f = 0; f < mesh->face_count; f++)
    for (int half = 0; half < 2; half++) {
      const int element = mesh->faces[f].element[half];
      insist(element < 0 ? half == 1
                         : mesh->elements[element].face[mesh->faces[f].side[half]] == f);
    }
}

static StrakeStatus join_first_groups(Mesh *mesh, bool among_themselves) {
  bool *flags = calloc(2 * (size_t)mesh->face_count, sizeof *flags);
  insist(flags);
  for (int g = 0, used = 0; g < mesh->group_count && used < 2; g++) {
    const MeshGroup *group = &mesh->groups[g];
    if (group->dimension == DIM) continue;
    for (int m = 0; m < group->count; m++)
      flags[used * mesh->face_count + group->members[m]] = true;
    used++;
  }
  const StrakeStatus status =
      mesh_join_faces(mesh, flags, among_themselves ? NULL : flags + mesh->face_count, NULL);
  free(flags);
  return status;
}

static void use(const Mesh *mesh) {
  Arena arena = {0};
  MeshLocator *locator;
  char *text;
  double centre[DIM];
  insist(mesh_describe_json(mesh, &text, NULL) == STRAKE_OK);
  free(text);
  insist(mesh_locator_create(&arena, mesh, &locator, NULL) == STRAKE_OK);
  mesh_element_centre(mesh, 0, centre);
  insist(mesh_locate(locator, centre).element < mesh->element_count);
  arena_release(&arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  StrakeError error = {0};
  Mesh *mesh;
  if (gmsh_parse(size ? (const char *)data : "", size, 1, &mesh, &error) != STRAKE_OK) {
    insist(!mesh && error.status == STRAKE_BAD_INPUT && error.message[0]);
    return 0;
  }
  use(mesh);
  mesh_join_as_filed(mesh, NULL, NULL);
  join_first_groups(mesh, size % 2);
  for (int axis = 0; axis < DIM; axis++) mesh_join_axis(mesh, axis, NULL);
  check_faces(mesh);
  mesh_destroy(mesh);
  return 0;
}

/* What a share keeps of the whole, so that results do not depend on the ranks. */
#include "mesh/locate.h"
#include "mesh/share/packet.h"

static void mark_wall_vertices(const Mesh *whole, const bool *walls, bool *on_wall) {
  for (const MeshFace *face = whole->faces; face < whole->faces + whole->face_count; face++) {
    if (!walls[face - whole->faces]) continue;
    const MeshElement *element = &whole->elements[face->element[0]];
    const int corners = face_corners(shape_side_shape(element->shape, face->side[0]));
    for (int corner = 0; corner < corners; corner++)
      on_wall[element->vertex[shape_side_vertex(element->shape, face->side[0], corner)]] = true;
  }
}

static StrakeStatus cut_out_rim(Arena *scratch, const Mesh *whole, const bool *walls, Mesh **rim,
                                StrakeError *error) {
  Packer packer = {.mesh = whole};
  bool *on_wall;
  int *elements, *owner, count = 0;
  ALLOCATE(scratch, on_wall, whole->vertex_count, error);
  ALLOCATE(scratch, elements, whole->element_count, error);
  ALLOCATE(scratch, owner, whole->element_count, error);
  ALLOCATE(scratch, packer.courses, whole->element_count, error);
  ALLOCATE(scratch, packer.groups[OF_ELEMENTS].first, whole->element_count + 1, error);
  ALLOCATE(scratch, packer.groups[OF_FACES].first, whole->face_count + 1, error);
  packer.cargo.of_elements = owner;
  mark_wall_vertices(whole, walls, on_wall);
  for (int e = 0; e < whole->element_count; e++) {
    bool touches = false;
    for (int v = 0; v < shape_vertices(whole->elements[e].shape); v++)
      touches = touches || on_wall[whole->elements[e].vertex[v]];
    if (touches) elements[count++] = e;
  }
  Packet *packet;
  TRY(packet_make(scratch, &packer, elements, count, &packet, error));
  return packets_join(&packet, 1, rim, NULL, error);
}

static StrakeStatus prepare(Arena *scratch, Mesh *share, const Mesh *whole, const bool *walls,
                            int **precedence, StrakeError *error) {
  ALLOCATE(&share->arena, share->share->precedence, share->element_count, error);
  if (ranks_self(mesh_ranks(share)) > 0) return STRAKE_OK;
  TRY(mesh_find_precedence(scratch, whole, precedence, error));
  return cut_out_rim(scratch, whole, walls, &share->share->rim, error);
}

StrakeStatus mesh_prepare_output(Mesh *share, const Mesh *whole, const bool *walls,
                                 StrakeError *error) {
  Arena scratch = {0};
  int *precedence = NULL;
  StrakeStatus status = ranks_agree(
      mesh_ranks(share), prepare(&scratch, share, whole, walls, &precedence, error), error);
  if (status == STRAKE_OK)
    status = mesh_deal_values(share, OF_ELEMENTS, precedence, sizeof *precedence,
                              share->share->precedence, error);
  arena_release(&scratch);
  return status;
}

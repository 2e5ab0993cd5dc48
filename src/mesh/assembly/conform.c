/* Makes the two halves of a face one curve or surface. */
#include "mesh/assembly/cells.h"
#include "mesh/assembly/stages.h"

void face_set_side(Mesh *mesh, int face, int half, const Side *side) {
  const MeshFace *joint = &mesh->faces[face];
  const MeshElement *element = &mesh->elements[joint->element[half]];
  const int order = element->order;
  const int orientation = half == 0 ? ORIENTATION_SAME : mesh_face_orientation(joint, 0);
  const Side fitted = side_with_order(side, order);
  for (int n = 0; n < side_nodes(&fitted); n++) {
    if (!is_inner_node(side_shape(side), order, n)) continue;
    const int node = lattice_side_node(element->shape, order, joint->side[half],
                                       orient_index(side_shape(side), orientation, order + 1, n));
    vector_store(fitted.node[n], mesh->nodes[element->first_node + node]);
  }
}

Side face_side_forward(const Mesh *mesh, int face, int half) {
  const Side side = face_side(mesh, face, half);
  return half == 0 ? side : side_oriented(&side, mesh_face_orientation(&mesh->faces[face], 1));
}

int face_lower_half(const Mesh *mesh, int face) {
  const int *element = mesh->faces[face].element;
  return element[1] >= 0 && mesh->elements[element[1]].order < mesh->elements[element[0]].order;
}

StrakeStatus mesh_conform(Mesh *mesh, const bool *changed, StrakeError *error) {
  TRY(mesh_conform_edges(mesh, changed, error));
  for (int f = 0; f < mesh->face_count; f++) {
    const MeshFace *face = &mesh->faces[f];
    if (face->element[1] < 0 || (changed && !changed[face->element[0]])) continue;
    const int from = face_lower_half(mesh, f);
    if (mesh->elements[face->element[1 - from]].order == 1) continue;
    const Motion motion = face_motion_from(face, from);
    Side side = face_side_forward(mesh, f, from);
    for (int n = 0; n < side_nodes(&side); n++) side.node[n] = moved(motion, side.node[n]);
    face_set_side(mesh, f, 1 - from, &side);
  }
  return STRAKE_OK;
}

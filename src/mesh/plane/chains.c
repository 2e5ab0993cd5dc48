#include "mesh/chains.h"

static void measure_turns(const Mesh *mesh, const Chain *chain) {
  for (int i = 0; i < chain->count; i++) {
    Joint *joint = &chain->joints[i];
    const Curve here = face_side(mesh, joint->face, 0);
    const Curve next = face_side(mesh, chain->joints[(i + 1) % chain->count].face, 0);
    const Coordinates leaving = curve_tangent(&here, 1), middle = curve_tangent(&here, 0);
    joint->bend = angle_between(curve_tangent(&here, -1), middle) + angle_between(middle, leaving);
    joint->at = side_corner(&here, 1);
    if (chain->closed || i + 1 < chain->count)
      joint->corner = angle_between(leaving, curve_tangent(&next, -1));
  }
}

StrakeStatus follow_chains(Arena *scratch, const Mesh *mesh, const int *part, BoundaryShape *shapes,
                           StrakeError *error) {
  int *leaving, count = 0; /* by vertex: a face + 1 */
  bool *reached, *listed;  /* by vertex, and by face */
  Joint *joints;
  ALLOCATE(scratch, leaving, mesh->vertex_count, error);
  ALLOCATE(scratch, reached, mesh->vertex_count, error);
  ALLOCATE(scratch, listed, mesh->face_count, error);
  for (int f = 0; f < mesh->face_count; f++) {
    if (part[f] < 0) continue;
    leaving[face_vertex(mesh, f, 0, 0)] = f + 1;
    reached[face_vertex(mesh, f, 0, 1)] = true;
    count++;
  }
  ALLOCATE(scratch, joints, count, error);
  /* Open chains come first, since what remains after them is loops. */
  for (int loops = 0; loops < 2; loops++)
    for (int first = 0; first < mesh->face_count; first++) {
      if (part[first] < 0 || listed[first]) continue;
      if (!loops && reached[face_vertex(mesh, first, 0, 0)]) continue;
      Chain chain = {.joints = joints};
      int face = first;
      for (; face >= 0 && !listed[face]; face = leaving[face_vertex(mesh, face, 0, 1)] - 1) {
        listed[face] = true;
        joints[chain.count++] = (Joint){.face = face};
      }
      chain.closed = face == first;
      measure_turns(mesh, &chain);
      const ChainForm form = describe_chain(&chain, part, shapes);
      for (int i = 0; i < chain.count; i++)
        shapes[part[joints[i].face]].on_smooth_body |= form.rounds_body && !form.has_edge;
    }
  return STRAKE_OK;
}

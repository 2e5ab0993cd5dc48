#include "output/walls/solid/face_loads.h"

#include "base/tuples.h"
#include "mesh/geometry.h"

FaceLoads face_loads(const Mesh *mesh, const SurfaceFace *face) {
  const MeshFace *place = &mesh->faces[face->points->face];
  return (FaceLoads){mesh, face->points, place->element[0], place->side[0], face->fit};
}

bool face_turns_outward(const FaceLoads *face) {
  const SideFrame frame = shape_side_frame(face->mesh->elements[face->element].shape, face->side);
  double facing[3];
  tuple_cross(frame.tangent[0], frame.tangent[1], facing);
  return tuple_dot(facing, frame.normal) > 0;
}

WallPoint face_load_at(const FaceLoads *face, const double along[SIDE_DIM]) {
  const WallPoint *first = face->points;
  double shares[MAX_SIDE_POINTS], excess = 0;
  face_fit_shares(face->fit, along, shares);
  WallPoint load = {.boundary = first->boundary, .face = first->face};
  for (int p = 0; p < face->fit->count; p++) {
    excess += shares[p] * (first[p].pressure - first->pressure);
    load.heat_flux += shares[p] * first[p].heat_flux;
    for (int d = 0; d < DIM; d++) load.friction[d] += shares[p] * first[p].friction[d];
  }
  load.pressure = first->pressure + excess;
  mesh_side_map(face->mesh, face->element, face->side, along, load.position, load.normal);
  return load;
}

#include "output/walls/solid/face_loads.h"

#include "base/tuples.h"
#include "element/basis.h"
#include "mesh/geometry.h"

#include <math.h>

FaceLoads face_loads(const Mesh *mesh, const SurfaceFace *face) {
  const MeshFace *place = &mesh->faces[face->points->face];
  FaceLoads loads = {mesh, face->points, place->element[0], place->side[0],
                     .each_way = (int)lround(sqrt(face->count))};
  double weights[MAX_LINE_POINTS];
  quadrature_gauss(loads.each_way, loads.gauss, weights);
  return loads;
}

bool face_turns_outward(const FaceLoads *face) {
  const SideFrame frame = shape_side_frame(face->mesh->elements[face->element].shape, face->side);
  double facing[3];
  tuple_cross(frame.tangent[0], frame.tangent[1], facing);
  return tuple_dot(facing, frame.normal) > 0;
}

WallPoint face_load_at(const FaceLoads *face, const double along[SIDE_DIM]) {
  const int n = face->each_way;
  const WallPoint *first = face->points;
  double share[SIDE_DIM][MAX_LINE_POINTS], excess = 0;
  for (int c = 0; c < SIDE_DIM; c++) lagrange_evaluate(n, face->gauss, along[c], share[c], NULL);
  WallPoint load = {.boundary = first->boundary, .face = first->face};
  for (int p = 0; p < n * n; p++) {
    const double weight = share[0][p % n] * share[1][p / n];
    excess += weight * (first[p].pressure - first->pressure);
    for (int d = 0; d < DIM; d++) load.friction[d] += weight * first[p].friction[d];
  }
  load.pressure = first->pressure + excess;
  mesh_side_map(face->mesh, face->element, face->side, along, load.position, load.normal);
  return load;
}

#include "output/walls/surface.h"

#include "base/tuples.h"
#include "mesh/geometry.h"
#include "mesh/share.h"
#include "output/files/files.h"

#include <stdlib.h>

static int compare_faces(const void *a, const void *b) {
  const WallPoint *first = ((const SurfaceFace *)a)->points,
                  *second = ((const SurfaceFace *)b)->points;
  return first->boundary != second->boundary ? first->boundary - second->boundary
                                             : first->face - second->face;
}

static StrakeStatus build_surfaces(Arena *arena, const Mesh *mesh, const Problem *problem,
                                   const WallPoint *points, int point_count, Surface **surfaces,
                                   StrakeError *error) {
  SurfaceFace *faces;
  int count = 0;
  ALLOCATE(arena, faces, point_count, error);
  for (const WallPoint *point = points; point < points + point_count; point++) {
    if (count == 0 || point[-1].face != point->face) faces[count++].points = point;
    faces[count - 1].count++;
  }
  qsort(faces, count, sizeof *faces, compare_faces);
  ALLOCATE(arena, *surfaces, problem->boundary_count, error);
  for (int b = 0, first = 0, end = 0; b < problem->boundary_count; b++, first = end) {
    while (end < count && faces[end].points->boundary == b) end++;
    (*surfaces)[b] = (Surface){mesh, reference_values(problem), end - first, faces + first};
    TRY(surface_arrange(arena, &(*surfaces)[b], error));
  }
  return STRAKE_OK;
}

StrakeStatus surfaces_gather(Arena *arena, const Mesh *mesh, const Problem *problem,
                             const Ranks *ranks, const WallPoint *points, int point_count,
                             Surface **surfaces, StrakeError *error) {
  *surfaces = NULL;
  if (!mesh->share)
    return build_surfaces(arena, mesh, problem, points, point_count, surfaces, error);
  double total = point_count;
  ranks_sum(ranks, &total, 1);
  const int count = ranks_self(ranks) == 0 ? (int)total : 0;
  WallPoint *own, *all;
  ALLOCATE_AGREED(ranks, arena, own, point_count, error);
  ALLOCATE_AGREED(ranks, arena, all, count, error);
  for (int p = 0; p < point_count; p++) {
    own[p] = points[p];
    own[p].face = mesh_face_number(mesh, points[p].face);
  }
  if (total > 0) ranks_gather(ranks, own, point_count * sizeof *own, all);
  const Mesh *rim = mesh->share->rim;
  for (int p = 0; p < count; p++) all[p].face = mesh_find_face(rim, all[p].face);
  return ON_ROOT(ranks, build_surfaces(arena, rim, problem, all, count, surfaces, error), error);
}

int surface_part_end(const Surface *surface, int first) {
  int end = first;
  while (end < surface->face_count && surface->faces[end].part == surface->faces[first].part) end++;
  return end;
}

double pressure_coefficient(const ForceScales *reference, const WallPoint *point) {
  return (point->pressure - reference->pressure) / reference->dynamic_pressure;
}

/* The part of an axis that lies in the wall, as normal x (axis x normal), which keeps its digits
 * where it is small. Returns its length. */
static double along_wall(const double axis[DIM], const double normal[DIM], double tangent[DIM]) {
  for (int i = 0; i < DIM; i++) {
    tangent[i] = 0;
    for (int j = 0; j < DIM; j++)
      if (j != i) tangent[i] += normal[j] * (axis[i] * normal[j] - axis[j] * normal[i]);
  }
  return tuple_norm(tangent);
}

double friction_coefficient(const ForceScales *reference, const WallPoint *point) {
  double tangent[DIM], length = along_wall(reference->drag_axis, point->normal, tangent);
  if (length < 1e-9) length = along_wall(reference->lift_axis, point->normal, tangent);
  return tuple_dot(point->friction, tangent) / (length * reference->dynamic_pressure);
}

void separation_include(const Surface *surface, int face, const double along[SIDE_DIM],
                        bool rounded, Separation *separation) {
  const MeshFace *place = &surface->mesh->faces[face];
  const double *wind = surface->reference.drag_axis;
  double position[DIM], normal[DIM], tangent[DIM];
  mesh_side_map(surface->mesh, place->element[0], place->side[0], along, position, normal);
  const double x = position[0] / surface->reference.length;
  if (x >= separation->position) return;
  const double angle = atan2(along_wall(wind, normal, tangent), tuple_dot(wind, normal));
  *separation = (Separation){x, rounded ? angle * 180 / M_PI : NAN};
}

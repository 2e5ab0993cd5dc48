/* Pressure and friction in order along each wall. */
#ifndef STRAKE_OUTPUT_WALLS_SURFACE_H
#define STRAKE_OUTPUT_WALLS_SURFACE_H

#include "mesh/mesh.h"
#include "output/walls/forces.h"

typedef struct {
  const WallPoint *points;
  int count;
  int part;    /* the connected piece of the wall that it belongs to */
  bool closed; /* that piece is a loop */
} SurfaceFace;

/* One wall's faces, piece by piece, with the fluid on the left. A loop starts upstream. */
typedef struct {
  const Mesh *mesh;
  ForceScales reference;
  int face_count;
  SurfaceFace *faces;
} Surface;

/* One surface for each of the problem's boundaries, on rank 0. Collective and agreed. */
StrakeStatus surfaces_gather(Arena *arena, const Mesh *mesh, const Problem *problem,
                             const Ranks *ranks, const WallPoint *points, int point_count,
                             Surface **surfaces, StrakeError *error);

/* The header of a surface file starts with this. */
#define SURFACE_COLUMNS "x,y,cp,cf,arc_length,part"

StrakeStatus surface_write(const Surface *surface, const char *path, StrakeError *error);

/* x / length where the flow first leaves the upper surface; NaN if it stays attached. */
double surface_separation(const Surface *surface);

/* The friction along the order of the points. */
static inline double wall_shear(const WallPoint *point) {
  return point->friction[1] * point->normal[0] - point->friction[0] * point->normal[1];
}

static inline double along_axis(const double vector[DIM], const double axis[DIM]) {
  return vector[0] * axis[0] + vector[1] * axis[1];
}

/* The point at `along` (-1 to 1) on a boundary face. */
void boundary_face_point(const Mesh *mesh, int face, double along, double position[DIM]);

#endif

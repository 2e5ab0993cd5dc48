/* Pressure and friction on each wall. */
#ifndef STRAKE_OUTPUT_WALLS_SURFACE_H
#define STRAKE_OUTPUT_WALLS_SURFACE_H

#include "mesh/mesh.h"
#include "output/walls/forces.h"

typedef struct {
  const WallPoint *points;
  int count;
  int part;                  /* the connected piece of the wall that it belongs to */
  bool closed;               /* in 2D: that piece is a loop */
  const struct FaceFit *fit; /* in 3D */
} SurfaceFace;

/* One wall's faces, piece by piece. In 2D they have the fluid on the left, and a loop starts
 * upstream. */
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

/* Takes faces in the mesh's order, and finds their pieces. */
StrakeStatus surface_arrange(Arena *arena, Surface *surface, StrakeError *error);

/* The face after the last in the piece that starts at `first`. */
int surface_part_end(const Surface *surface, int first);

/* What tells these files from a user's: the start of a header, and an array. */
#define PLANE_SURFACE_COLUMNS "x,y,cp,cf,arc_length,part"
#define SOLID_SURFACE_COLUMNS "x,y,z,cp,cf,cf_x,cf_y,cf_z,nx,ny,nz,area,face,part"
#define SURFACE_FRICTION_ARRAY "cf_magnitude"

/* Writes `stem`.csv, and in 3D `stem`.vtu. */
StrakeStatus surface_write(const Surface *surface, const char *stem, double time,
                           StrakeError *error);

double pressure_coefficient(const ForceScales *reference, const WallPoint *point);

/* Along the wind's direction in the wall; on a wall square to the wind, along the lift. */
double friction_coefficient(const ForceScales *reference, const WallPoint *point);

/* Where the flow first leaves the upper surface; NaN if it stays attached. */
typedef struct {
  double position; /* x / length */
  double angle;    /* degrees from upstream to the wall's normal into the fluid; NaN too
                    * where the wall does not curve away from the stream */
} Separation;

StrakeStatus surface_separation(Arena *arena, const Surface *surface, Separation *separation,
                                StrakeError *error);

/* Takes this place on a face as the separation, unless that lies at a smaller x already. */
void separation_include(const Surface *surface, int face, const double along[SIDE_DIM],
                        bool rounded, Separation *separation);

#endif

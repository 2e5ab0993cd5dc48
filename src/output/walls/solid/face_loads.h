/* A wall face's loads between and beyond its quadrature points. */
#ifndef STRAKE_OUTPUT_WALLS_SOLID_FACE_LOADS_H
#define STRAKE_OUTPUT_WALLS_SOLID_FACE_LOADS_H

#include "output/walls/solid/face_fit.h"
#include "output/walls/surface.h"

typedef struct {
  const Mesh *mesh;
  const WallPoint *points;
  int element, side;
  const FaceFit *fit;
} FaceLoads;

FaceLoads face_loads(const Mesh *mesh, const SurfaceFace *face);

/* Whether its first coordinate turns into its second about the normal out of the fluid. */
bool face_turns_outward(const FaceLoads *face);

/* The position and normal are the mesh's own. It has no area. */
WallPoint face_load_at(const FaceLoads *face, const double along[SIDE_DIM]);

#endif

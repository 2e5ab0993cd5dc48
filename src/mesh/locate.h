/* Finds the element that holds a point. The mesh may lack its faces and groups. */
#ifndef STRAKE_MESH_LOCATE_H
#define STRAKE_MESH_LOCATE_H

#include "mesh/mesh.h"

typedef struct MeshLocator MeshLocator;

typedef struct {
  int element;
  double reference[DIM]; /* in the closed reference shape */
  bool inside;           /* false: this is the nearest place in the mesh */
  double distance;       /* from the point to that place */
} MeshPlace;

StrakeStatus mesh_locator_create(Arena *arena, const Mesh *mesh, MeshLocator **locator,
                                 StrakeError *error);

/* Safe to call from many threads. */
MeshPlace mesh_locate(const MeshLocator *locator, const double position[DIM]);

#endif

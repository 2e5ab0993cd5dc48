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

/* Among the elements that this rank owns. Safe to call from many threads. */
MeshPlace mesh_locate(const MeshLocator *locator, const double position[DIM]);

/* Makes later searches quicker, at about the cost of one in each element. Local. */
StrakeStatus mesh_locator_sharpen(Arena *arena, MeshLocator *locator, StrakeError *error);

/* mesh_locate for a sharpened locator, which may pass over an element that the point misses by more
 * than `share` of its size. If it passes over all, the distance is infinite. */
MeshPlace mesh_locate_near(const MeshLocator *locator, const double position[DIM], double share);

/* Among those of all ranks; the element is -1 on all but its owner. Collective. */
MeshPlace mesh_locate_together(const MeshLocator *locator, const double position[DIM]);

/* Makes such places of those that each rank has found for the same points. Collective. */
enum { MOST_AGREED_PLACES = 2048 };
void mesh_agree_on_places(const MeshLocator *locator, MeshPlace *places, int count);

/* Several elements hold a point on their border, and the one with the least precedence gets it. A
 * share that is told the whole mesh's thus gives the same places. */
StrakeStatus mesh_find_precedence(Arena *arena, const Mesh *whole, int **precedence,
                                  StrakeError *error);

#endif

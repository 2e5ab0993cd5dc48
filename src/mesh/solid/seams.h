/* Where boundary faces meet. Their edges are numbered as for edge_corner. */
#ifndef STRAKE_MESH_SOLID_SEAMS_H
#define STRAKE_MESH_SOLID_SEAMS_H

#include "mesh/outline.h"

enum { FACE_EDGES = 4 };

/* Edge e of faces[i] is number FACE_EDGES * i + e. Gives each edge the one that it meets, or -1,
 * as it does for the number that a triangle leaves unused. */
StrakeStatus find_seams(Arena *arena, const Mesh *mesh, const int *faces, int count, int **across,
                        StrakeError *error);

/* The boundary on the line through the middle of a face towards the middle of an edge. */
typedef struct {
  Coordinates position;
  Coordinates outward; /* unit vectors: out of the fluid, */
  Coordinates onward;  /* and towards that edge, square to it */
  Coordinates heading; /* and along the line */
} SeamView;

/* `share` runs from -1 at the opposite edge to 1 at this one. On a triangle it must be 1. */
SeamView seam_view(const Mesh *mesh, int face, int edge, double share);

/* How far the boundary turns towards the fluid, on the way from one edge to the one it meets. */
double seam_angle(const Mesh *mesh, const int *faces, int edge, int across);

#endif

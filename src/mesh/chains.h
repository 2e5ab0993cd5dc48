/* Rows of boundary faces, along which corners are judged. In 3D a row leaves each face by the edge
 * opposite the one that it came in by; where there are triangles, it follows a plane section. */
#ifndef STRAKE_MESH_CHAINS_H
#define STRAKE_MESH_CHAINS_H

#include "mesh/corners.h"
#include "mesh/outline.h"

/* A face, and the corner at its end. Turns are positive towards the fluid. */
typedef struct {
  int face;
  double bend, corner;
  Coordinates at;
  bool facet;
} Joint;

typedef struct {
  Joint *joints;
  int count;
  bool closed;
} Chain;

typedef struct {
  bool has_edge; /* a sharp one that juts into the fluid */
  bool rounds_body;
} ChainForm;

/* Records the chain's facets in the shapes. */
ChainForm describe_chain(const Chain *chain, const int *part, BoundaryShape *shapes);

/* mesh_find_corners, as each dimension does it. */
StrakeStatus follow_chains(Arena *scratch, const Mesh *mesh, const int *part, BoundaryShape *shapes,
                           StrakeError *error);

#endif

/* A checked, conforming mesh of curved elements, all with a positive Jacobian; or one rank's
 * share of such a mesh. */
#ifndef STRAKE_MESH_MESH_H
#define STRAKE_MESH_MESH_H

#include "base/arena.h"
#include "element/orientation.h"
#include "element/shape.h"

#include <stdbool.h>
#include <stdint.h>

enum {
  MAX_GEOMETRIC_ORDER = 5,
  MAX_ELEMENT_NODES = IN_CELL(MAX_GEOMETRIC_ORDER + 1),
  MAX_MESH_ELEMENTS = 50000000,
  MAX_MESH_NODES = 500000000,
};

typedef struct {
  Shape shape;
  int order;                /* geometric: the lowest that describes the element, to round-off */
  bool affine;              /* its map is linear */
  int64_t tag;              /* its number in the user's file, for messages */
  size_t first_node;        /* its own lattice nodes (element/lattice.h) in Mesh.nodes */
  int face[MAX_SIDES];      /* by side */
  int vertex[MAX_VERTICES]; /* shared with neighbours, but not across periodic faces */
} MeshElement;

/* The two sides of a face are the same curve or surface, to round-off; across a periodic face,
 * after its shift or turn. Both may belong to one element. */
typedef struct {
  int element[2]; /* element[1] is -1 on a boundary */
  int side[2];
  int orientation;   /* in 3D, from side[0] to side[1]; read it with mesh_face_orientation */
  double turn;       /* radians that carry a vector from element[1] to element[0] */
  double axis[DIM];  /* in 3D, the unit vector about which that is anticlockwise */
  double shift[DIM]; /* after the turn about the origin, carries a point likewise */
} MeshFace;

/* A face or element may be in several groups, and groups may share a name. */
typedef struct {
  const char *name; /* the number as text where the file gives none */
  int number;
  int dimension; /* DIM - 1: members are faces; DIM: members are elements */
  int count;
  int *members;
} MeshGroup;

typedef struct {
  Arena arena; /* holds the mesh and all its arrays */
  int element_count, face_count, group_count, vertex_count;
  size_t node_count;
  int geometric_order; /* the highest in the source */
  bool extruded;       /* from a 2D mesh, along z */
  MeshElement *elements;
  MeshFace *faces;
  MeshGroup *groups; /* boundary faces in no group form the group "unnamed", number 0 */
  double (*nodes)[DIM];
  struct MeshPeriodicLinks *periodic_links; /* what the file's $Periodic says; may be NULL */
  struct MeshShare *share;                  /* of mesh/share.h; NULL for a whole mesh */
} Mesh;

static inline bool mesh_face_is_periodic(const MeshFace *face) {
  bool periodic = face->turn != 0;
  for (int d = 0; d < DIM; d++) periodic = periodic || face->shift[d] != 0;
  return periodic;
}

/* From the coordinates of side[half] to those of the other side. */
static inline int mesh_face_orientation(const MeshFace *face, int half) {
  if (DIM == 2) return ORIENTATION_FLIP_FIRST;
  return half == 0 ? face->orientation : orientation_inverse(face->orientation);
}

/* `mesh` may be NULL. */
void mesh_destroy(Mesh *mesh);

#endif

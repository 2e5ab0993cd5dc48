/* The mesh groups that a name in a case means: all with that name; failing that, all with it in
 * another letter case; failing that, all with that number. */
#ifndef STRAKE_CASE_BUILDERS_GROUPS_H
#define STRAKE_CASE_BUILDERS_GROUPS_H

#include "base/tuples.h"
#include "mesh/mesh.h"

/* What the members of a boundary group are to a user. */
#if STRAKE_DIM == 2
#define FACE_WORD "edges"
#else
#define FACE_WORD "faces"
#endif

typedef struct {
  int member; /* a face or an element; one in two of the groups comes twice */
  const Mesh *mesh;
  const char *name;
  int dimension, rule, group, index;
} Members;

/* for (Members in = groups_members(...); members_next(&in);) use(in.member); */
Members groups_members(const Mesh *mesh, int dimension, const char *name);
bool members_next(Members *members);

/* Fails, listing the groups, when the name means none. */
StrakeStatus groups_require(const Mesh *mesh, int dimension, const char *name, StrakeError *error);

static inline bool face_is_open(const Mesh *mesh, int face) {
  return mesh->faces[face].element[1] < 0;
}

/* The boundary faces, not joined to others, that a name means. */
int groups_open_faces(const Mesh *mesh, const char *name);

/* A point on one of the two halves of a face, in that side's own coordinates. */
void face_point(const Mesh *mesh, int face, int half, const double along[SIDE_DIM],
                double position[DIM]);
void face_middle(const Mesh *mesh, int face, int half, double position[DIM]);

/* Adds the inward normal of each open face of a group, times its area. Returns their area. */
double groups_add_inward(const Mesh *mesh, const char *name, double inward[DIM]);

/* Of all the nodes, times the direction's length. */
double groups_mesh_extent(const Mesh *mesh, const double direction[DIM]);

#endif

/* Joins boundary faces in pairs, and moves their nodes to match exactly. Faces are renumbered, and
 * groups follow: a joined face stays in the groups of both its halves. Faces that are joined
 * already are passed over, so the calls may overlap. A mismatch is an error that gives its size. */
#ifndef STRAKE_MESH_PERIODIC_PERIODIC_H
#define STRAKE_MESH_PERIODIC_PERIODIC_H

#include "mesh/mesh.h"

/* The boundary faces that lie opposite each other along an axis, whatever their groups. */
StrakeStatus mesh_join_axis(Mesh *mesh, int axis, StrakeError *error);

/* Two sets of faces, each a flag for every face; finds the shift or turn between them.
 * With `second` NULL, pairs the faces of `first` among themselves. */
StrakeStatus mesh_join_faces(Mesh *mesh, const bool *first, const bool *second, StrakeError *error);

/* The pairs in the file's $Periodic that a shift or turn carries onto each other, except those with
 * a face flagged in `keep_open` (or NULL). Other links are no error. */
StrakeStatus mesh_join_as_filed(Mesh *mesh, const bool *keep_open, StrakeError *error);

typedef enum { JOIN_FAILS, JOIN_BY_SHIFTS, JOIN_WITH_TURNS } JoinTrial;

/* How `faces` would pair among themselves, after mesh_join_as_filed unless `keep_open` is NULL.
 * Changes nothing. */
StrakeStatus mesh_try_join(Mesh *mesh, const bool *faces, const bool *keep_open, JoinTrial *trial,
                           StrakeError *error);

#endif

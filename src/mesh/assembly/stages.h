/* The stages that make a draft a mesh, in their order. */
#ifndef STRAKE_MESH_ASSEMBLY_STAGES_H
#define STRAKE_MESH_ASSEMBLY_STAGES_H

#include "mesh/assembly/draft.h"
#include "mesh/outline.h"

/* What became of the draft's items. */
typedef struct {
  int *element_of_cell; /* repeats of a cell share its element */
  int *vertex_of_point; /* -1 where a point is no element's corner */
  int *face_of_side;    /* -1 where a side of the draft is no element's */
} Numbering;

/* Pairs the sides into faces and fills `face_of_side`. */
StrakeStatus mesh_connect(Mesh *mesh, const Draft *draft, Numbering *numbering, StrakeError *error);

/* Makes each connected piece agree in orientation, then right-handed as a whole. An element
 * that is still left-handed is folded over its neighbours. Sets the orientation of the faces. */
StrakeStatus mesh_orient(Mesh *mesh, StrakeError *error);

/* Lowers each element to the order that it needs, keeping shared sides equal. */
StrakeStatus mesh_simplify(Mesh *mesh, StrakeError *error);

/* Refuses an element whose Jacobian is negative anywhere, or that has no volume. */
StrakeStatus mesh_check_element(const Mesh *mesh, int element, StrakeError *error);

StrakeStatus mesh_gather_groups(Mesh *mesh, const Draft *draft, const Numbering *numbering,
                                StrakeError *error);

/* Refuses hanging nodes, unmerged seams and overlaps. */
StrakeStatus mesh_check_boundary(const Mesh *mesh, StrakeError *error);

/* After nodes have moved: gives both halves of each face the shape of the one of lower order, if
 * its first element is flagged. `changed` may be NULL, for all, before any periodic join. */
StrakeStatus mesh_conform(Mesh *mesh, const bool *changed, StrakeError *error);

/* One half of a face, in the coordinates of half 0. */
Side face_side_forward(const Mesh *mesh, int face, int half);

/* The half whose element has the lower order, or else 0. */
int face_lower_half(const Mesh *mesh, int face);

/* Puts the inner nodes of one half on a side that is in the coordinates of half 0. */
void face_set_side(Mesh *mesh, int face, int half, const Side *side);

#endif

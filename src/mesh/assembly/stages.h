/* The stages that make a draft a mesh, in their order. */
#ifndef STRAKE_MESH_ASSEMBLY_STAGES_H
#define STRAKE_MESH_ASSEMBLY_STAGES_H

#include "mesh/assembly/draft.h"

/* What became of the draft's items. */
typedef struct {
  int *element_of_cell; /* repeats of a cell share its element */
  int *vertex_of_point; /* -1 where a point is no element's corner */
  int *face_of_line;    /* -1 where a line is no element's side */
} Numbering;

/* Pairs the sides into faces and fills `face_of_line`. */
StrakeStatus mesh_connect(Mesh *mesh, const Draft *draft, Numbering *numbering, StrakeError *error);

/* Makes each connected piece agree in orientation, then anticlockwise as a whole. An element
 * that is still clockwise is folded over its neighbours. */
StrakeStatus mesh_orient(Mesh *mesh, StrakeError *error);

/* Lowers each element to the order that it needs, keeping shared sides equal. */
StrakeStatus mesh_simplify(Mesh *mesh, StrakeError *error);

/* Refuses an element whose Jacobian is negative anywhere, or that has no area. */
StrakeStatus mesh_check_element(const Mesh *mesh, int element, StrakeError *error);

StrakeStatus mesh_gather_groups(Mesh *mesh, const Draft *draft, const Numbering *numbering,
                                StrakeError *error);

/* Refuses hanging nodes, unmerged seams and overlaps. */
StrakeStatus mesh_check_boundary(const Mesh *mesh, StrakeError *error);

/* After nodes have moved: gives both halves of a face the curve of the one of lower order. */
void mesh_conform_face(Mesh *mesh, int face);
void mesh_mark_affine(Mesh *mesh, int element);

#endif

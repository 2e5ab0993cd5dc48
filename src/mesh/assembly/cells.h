/* What assembly needs to know of the shapes. Each dimension has its own cells.c. */
#ifndef STRAKE_MESH_ASSEMBLY_CELLS_H
#define STRAKE_MESH_ASSEMBLY_CELLS_H

#include "mesh/outline.h"
#include "mesh/repeats.h"

/* The same for every listing of a cell with these points at its vertices. */
RepeatKey cell_key(Shape shape, RepeatKey corners);

/* Places the other nodes of a cell that gives only those on its edges. */
void cell_fill_from_edges(Shape shape, double (*nodes)[DIM], int order);

/* What a node, vertex or side becomes when the first two reference coordinates are swapped. */
int cell_mirrored_node(Shape shape, int order, int node);
int cell_mirrored_vertex(Shape shape, int vertex);
int cell_mirrored_side(Shape shape, int side);

/* Of the Jacobian determinant along each axis of the unit square or cube. */
int cell_jacobian_degree(Shape shape, int order);

/* The reference point of a point of that square or cube. */
void cell_from_unit(Shape shape, const double unit_point[DIM], double reference[DIM]);

/* A quick proof that the Jacobian is positive, which may fail though it is. */
bool cell_is_plainly_valid(const Mesh *mesh, int element);

void mesh_mark_affine(Mesh *mesh, int element);

/* Gives the elements round each edge one curve for it, as mesh_conform does for faces. */
StrakeStatus mesh_conform_edges(Mesh *mesh, const bool *changed, StrakeError *error);

/* Whether one straight side passes through another by more than the margin, and where. */
bool sides_cross(const Side *a, const Side *b, double margin, Coordinates *at);

#endif

/* Sets of elements and sums over them that do not depend on how a mesh is shared out. Collective.
 */
#ifndef STRAKE_MESH_SELECTION_H
#define STRAKE_MESH_SELECTION_H

#include "mesh/share.h"

/* Chooses `count` of the eligible elements, or all if they are fewer: those with the least keys,
 * and between equal ones the lowest numbers. Sets the ghosts' flags too. */
void mesh_choose_least(const Mesh *mesh, const bool *eligible, const double *keys, int count,
                       bool *chosen);

/* Adds the eligible neighbours of the chosen elements, with `room` for a flag each, and returns how
 * many are then chosen. */
int mesh_widen_choice(const Mesh *mesh, const bool *eligible, bool *chosen, bool *room);

/* Numbers the connected parts of `members` in the order of their first elements. Agreed. */
StrakeStatus mesh_find_parts(const Mesh *mesh, const bool *members, int *part, int *count,
                             StrakeError *error);

/* Of the owned elements' values, to the last bit the same in any order. */
double mesh_sum_exactly(const Mesh *mesh, const double *values);

#endif

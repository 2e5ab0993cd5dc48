/* The spacing that the annulus and the sphere share. */
#ifndef STRAKE_MESH_GENERATORS_RADII_H
#define STRAKE_MESH_GENERATORS_RADII_H

#include "mesh/sources.h"

/* Fills lines[1..count] from lines[0] to `end`, with steps that grow geometrically from `first`;
 * with equal steps if that is 0. Needs first < end - lines[0]. */
void grade_lines(double *lines, int count, double first, double end);

/* Checks the radial part of a recipe, and gives the radial_cells + 1 radii between its cells. */
StrakeStatus annulus_radii(Arena *arena, const AnnulusRecipe *recipe, double **radii,
                           StrakeError *error);

#endif

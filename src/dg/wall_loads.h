#ifndef STRAKE_DG_WALL_LOADS_H
#define STRAKE_DG_WALL_LOADS_H

#include "dg/space.h"
#include "dg/wall_point.h"

int wall_point_count(const Space *space);

/* `gradient` is the mixed method's, up to date; it is not read otherwise. */
void wall_loads(const Space *space, const Lanes *state, const Lanes *gradient, WallPoint *points);

#endif

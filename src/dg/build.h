/* The steps that build a Space, in order. */
#ifndef STRAKE_DG_BUILD_H
#define STRAKE_DG_BUILD_H

#include "dg/space.h"

/* A region's owned elements, with neighbours close together. Returns how many, or -1 when
 * `scratch` cannot grow. */
int order_region(Arena *scratch, const Space *space, Region region, int *order);

/* Its last two parts, which return false then: so that more faces need no gathering, and for lines.
 */
bool interleave_lanes(Arena *scratch, const Mesh *mesh, int count, int *order);
bool order_by_stacks(Arena *scratch, const Space *space, int count, int *order);

StrakeStatus build_batches(Arena *arena, Arena *scratch, Space *space, StrakeError *error);
StrakeStatus build_face_batches(Arena *arena, Arena *scratch, Space *space, StrakeError *error);
StrakeStatus build_element_metrics(Arena *arena, Space *space, StrakeError *error);
StrakeStatus build_face_metrics(Arena *arena, Space *space, StrakeError *error);
StrakeStatus build_fields(Arena *arena, Space *space, StrakeError *error);

#endif

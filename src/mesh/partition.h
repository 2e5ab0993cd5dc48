#ifndef STRAKE_MESH_PARTITION_H
#define STRAKE_MESH_PARTITION_H

#include "mesh/mesh.h"

/* Gives each element a part, balancing explicit and implicit elements separately, since their
 * phases alternate. Two parts differ by at most one element of each kind, and may be empty when
 * elements are few. Deterministic. `implicit` may be NULL. */
StrakeStatus mesh_partition(const Mesh *mesh, const bool *implicit, int parts, int *part,
                            StrakeError *error);

#endif

#ifndef STRAKE_MESH_PARTITION_H
#define STRAKE_MESH_PARTITION_H

#include "mesh/mesh.h"

/* Any of the pointers may be NULL. */
typedef struct {
  const bool *implicit;
  const double (*cost)[SHAPES]; /* of an explicit and of an implicit element; else all the same */
  int *ties;                    /* sets of base/sets.h, each of which goes whole into one part */
} PartitionLoad;

/* Gives each element a part, balancing explicit and implicit work separately, since their phases
 * alternate. Without costs or ties, two parts differ by at most one element of each kind. Parts may
 * be empty when elements are few. Deterministic. */
StrakeStatus mesh_partition(const Mesh *mesh, PartitionLoad load, int parts, int *part,
                            StrakeError *error);

#endif

/* What a partition cuts: a vertex for each set of tied elements, and an edge where sets meet. */
#ifndef STRAKE_MESH_LOAD_GRAPH_H
#define STRAKE_MESH_LOAD_GRAPH_H

#include "mesh/partition.h"

enum { LOAD_KINDS = 2 }; /* explicit, implicit */

typedef struct {
  int count;
  int *vertex_of;            /* each element */
  int (*weight)[LOAD_KINDS]; /* 1 for an element, where all of a kind cost the same */
  int *first;                /* of a vertex's edges, and the end */
  int *neighbour, *faces;    /* by edge */
} LoadGraph;

StrakeStatus load_graph_create(Arena *arena, const Mesh *mesh, PartitionLoad load, LoadGraph *graph,
                               StrakeError *error);

#endif

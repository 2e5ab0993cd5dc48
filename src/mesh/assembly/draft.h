/* A mesh as its source gives it: points, and cells that name them. Nothing is checked yet. */
#ifndef STRAKE_MESH_ASSEMBLY_DRAFT_H
#define STRAKE_MESH_ASSEMBLY_DRAFT_H

#include "mesh/list.h"
#include "mesh/mesh.h"
#include "mesh/vectors.h"

enum { NO_POINT = -1 };

typedef struct {
  int64_t tag;
  int first_point; /* in Draft.cell_points, in lattice order */
  unsigned char shape, order;
} DraftCell;

typedef struct {
  int corner[ON_SIDE(2)]; /* in any order; a triangle has NO_POINT last */
  int group;
} DraftSide;

/* `item` is a cell's index. */
typedef struct {
  int group, item;
} DraftMember;

/* Two points that a periodic pair of curves or surfaces, numbered by `link`, makes one. */
typedef struct {
  int link;
  int point[2];
} PeriodicTie;

/* The same with vertices for points, in order of link. */
struct MeshPeriodicLinks {
  int count;
  PeriodicTie *ties;
};

/* Starts as `{0}`. */
typedef struct {
  LIST(Coordinates) points;
  LIST(DraftCell) cells;
  LIST(int) cell_points;  /* NO_POINT inside a cell that gives its edges only */
  LIST(MeshGroup) groups; /* without members; the source owns the names */
  LIST(DraftSide) sides;
  LIST(DraftMember) members;
  LIST(PeriodicTie) ties;
  bool simplified; /* each cell has the order that it needs, and no node is to move */
} Draft;

void draft_release(Draft *draft);

/* Numbers it after those that there are. */
StrakeStatus draft_add_group(Draft *draft, const char *name, int dimension, StrakeError *error);

/* Finds the faces, turns left-handed pieces round and checks each element. */
StrakeStatus mesh_assemble(const Draft *draft, Mesh **mesh, StrakeError *error);

#endif

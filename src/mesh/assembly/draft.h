/* A mesh as its source gives it: points, and cells that name them. Nothing is checked yet. */
#ifndef STRAKE_MESH_ASSEMBLY_DRAFT_H
#define STRAKE_MESH_ASSEMBLY_DRAFT_H

#include "mesh/list.h"
#include "mesh/mesh.h"
#include "mesh/plane.h"

enum { NO_POINT = -1 };

typedef struct {
  int64_t tag;
  int first_point; /* in Draft.cell_points, in lattice order */
  unsigned char shape, order;
} DraftCell;

typedef struct {
  int end[2];
  int group;
} DraftLine;

/* `item` is a cell's index. */
typedef struct {
  int group, item;
} DraftMember;

/* Two points that a periodic pair of curves, numbered by `link`, makes one. */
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
  LIST(int) cell_points;  /* NO_POINT inside a quadrilateral that gives its sides only */
  LIST(MeshGroup) groups; /* without members; the source owns the names */
  LIST(DraftLine) lines;
  LIST(DraftMember) members;
  LIST(PeriodicTie) ties;
} Draft;

void draft_release(Draft *draft);

/* Finds the faces, turns clockwise surfaces round and checks each element. */
StrakeStatus mesh_assemble(const Draft *draft, Mesh **mesh, StrakeError *error);

#endif

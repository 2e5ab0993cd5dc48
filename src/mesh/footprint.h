/* A 2D mesh in plain numbers, which the 2D build hands to the 3D build to extrude. It needs no
 * STRAKE_DIM. */
#ifndef STRAKE_MESH_FOOTPRINT_H
#define STRAKE_MESH_FOOTPRINT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  int64_t tag;
  int corners, order;
  int vertex[4];     /* anticlockwise */
  size_t first_node; /* its lattice nodes, in Footprint.nodes */
} FootprintCell;

typedef struct {
  const char *name;
  int number, count;
  int *cells;     /* of a group of elements, or else NULL */
  int (*ends)[2]; /* of a group of faces, as vertices, or else NULL */
} FootprintGroup;

/* Two vertices that a link of the file's $Periodic makes one. */
typedef struct {
  int link, vertex[2];
} FootprintTie;

typedef struct {
  int cell_count, vertex_count, group_count, tie_count;
  int geometric_order;
  FootprintCell *cells;
  double (*nodes)[2];
  FootprintGroup *groups;
  FootprintTie *ties; /* in order of link */
} Footprint;

#endif

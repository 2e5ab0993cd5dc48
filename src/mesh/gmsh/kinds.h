/* Gmsh's types of element, and the order of their nodes. */
#ifndef STRAKE_MESH_GMSH_KINDS_H
#define STRAKE_MESH_GMSH_KINDS_H

#include "mesh/gmsh/scanner.h"
#include "mesh/mesh.h"

typedef struct {
  int type, dimension, corners, nodes, order;
  bool hollow;                  /* it has nodes on its edges only */
  Shape shape;                  /* these two only for cells of the mesh */
  int place[MAX_ELEMENT_NODES]; /* of each of the file's nodes in the lattice */
} ElementKind;

/* The name of a volume element's shape in the plural, or NULL for any other type. */
const char *gmsh_volume_name(int type);

/* Makes `kind`, which starts as zero, that of a type; or refuses the type. */
StrakeStatus gmsh_set_kind(Scanner *scanner, int type, ElementKind *kind);

/* The lattice indices of a triangle's or quadrilateral's nodes, in Gmsh's order. */
typedef struct {
  int count, at[(MAX_GEOMETRIC_ORDER + 1) * (MAX_GEOMETRIC_ORDER + 1)][2];
} PolygonNodes;
PolygonNodes gmsh_polygon_nodes(int corners, int order);

/* Each dimension's own: sets the shape and places of a cell, and in 3D its count of nodes. */
void gmsh_find_places(ElementKind *kind);

#endif

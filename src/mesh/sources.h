/* Where meshes come from. Each gives a checked mesh with no periodic face joined yet. */
#ifndef STRAKE_MESH_SOURCES_H
#define STRAKE_MESH_SOURCES_H

#include "mesh/mesh.h"

/* Coordinates are multiplied by `scale`. */
StrakeStatus mesh_read_gmsh(const char *path, double scale, Mesh **mesh, StrakeError *error);

typedef enum { CELLS_QUADRILATERAL, CELLS_TRIANGLE, CELLS_MIXED } CellShapes;

/* Boundaries "left", "right", "bottom" and "top". */
typedef struct {
  int cells[DIM];
  const double *lines[DIM]; /* cells + 1 ascending coordinates along each axis */
  CellShapes shapes;
  double warp; /* amplitude of a smooth inner distortion, as a share of the box; sides stay put */
  int geometric_order; /* of warped cells */
} BoxRecipe;
StrakeStatus mesh_make_box(const BoxRecipe *recipe, Mesh **mesh, StrakeError *error);

/* Boundaries "wall" and "outer"; element group "layers". */
typedef struct {
  double radii[2];
  int radial_cells, around_cells;
  int layers;        /* growing from wall_size by (outer_size / wall_size)^(1 / layers) */
  double wall_size;  /* unused without layers */
  double outer_size; /* the first cell after the layers, growing geometrically; 0: equal cells */
  double wake_angle; /* of the cells beside the wake line; 0: equal cells around */
  CellShapes shapes;
  int geometric_order;
} AnnulusRecipe;
StrakeStatus mesh_make_annulus(const AnnulusRecipe *recipe, Mesh **mesh, StrakeError *error);

#endif

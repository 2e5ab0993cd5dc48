/* Where meshes come from. Each gives a checked mesh with no periodic face joined yet. */
#ifndef STRAKE_MESH_SOURCES_H
#define STRAKE_MESH_SOURCES_H

#include "mesh/footprint.h"
#include "mesh/mesh.h"

/* Coordinates are multiplied by `scale`. */
StrakeStatus mesh_read_gmsh(const char *path, double scale, Mesh **mesh, StrakeError *error);

/* In a 3D box, prisms have their axis along z, and a cell holds two of them, or six tetrahedra or
 * pyramids. A mixed one has all four shapes in each block of 2 x 2 x 1 cells. The sphere takes only
 * hexahedra. */
typedef enum {
  CELLS_QUADRILATERAL,
  CELLS_TRIANGLE,
  CELLS_MIXED,
  CELLS_TETRAHEDRON,
  CELLS_PYRAMID,
  CELLS_HEXAHEDRON = CELLS_QUADRILATERAL,
  CELLS_PRISM = CELLS_TRIANGLE,
} CellShapes;

/* Boundaries "left" and "right" (x), "bottom" and "top" (y), and in 3D "back" and "front" (z).
 * Cells are numbered with x fastest. */
typedef struct {
  int cells[DIM];
  const double *lines[DIM]; /* cells + 1 ascending coordinates along each axis */
  CellShapes shapes;
  double warp; /* amplitude of a smooth inner distortion, as a share of the box; sides stay put */
  int geometric_order; /* of warped cells */
} BoxRecipe;
StrakeStatus mesh_make_box(const BoxRecipe *recipe, Mesh **mesh, StrakeError *error);

/* Boundaries "wall" and "outer"; element group "layers". In 3D it is the shell between two spheres,
 * an equiangular cubed sphere with `around_cells` along each edge of the cube. Elements are
 * numbered ring by ring, or shell by shell, from the wall, and reference axis 0 points outwards. */
typedef struct {
  double radii[2];
  int radial_cells, around_cells;
  int layers;        /* growing from wall_size by (outer_size / wall_size)^(1 / layers) */
  double wall_size;  /* unused without layers */
  double outer_size; /* the first cell after the layers, growing geometrically; 0: equal cells */
  double wake_angle; /* of the cells beside the wake line, +x; 0: equal cells around */
  CellShapes shapes;
  int geometric_order;
} AnnulusRecipe;
StrakeStatus mesh_make_annulus(const AnnulusRecipe *recipe, Mesh **mesh, StrakeError *error);

/* In 2D only, and before any periodic join. The arena holds the footprint, which outlives the mesh.
 */
StrakeStatus mesh_footprint(Arena *arena, const Mesh *mesh, Footprint *footprint,
                            StrakeError *error);

/* In 3D only. `z` has cells + 1 ascending values. Layer l of the footprint's cell c is element
 * l * cell_count + c, with the same x, y and reference axes 0 and 1; axis 2 runs along z. Adds the
 * boundaries "back" (low z) and "front". */
StrakeStatus mesh_extrude(const Footprint *footprint, const double *z, int cells, Mesh **mesh,
                          StrakeError *error);

#endif

/* The generators of [mesh]. */
#include "case/builders/mesh.h"

#include "mesh/sources.h"

#include <math.h>

enum { DEFAULT_BOX_CELLS = DIM == 2 ? 32 : 8, DEFAULT_GEOMETRIC_ORDER = 4 };

StrakeStatus check_cell_count(Builder *builder, const Section *section, const char *key,
                              double count) {
  const int limit = builder->description->cell_limit;
  CHECK(count <= limit, builder, section, key,
        "that makes %.12g cells, and the limit is %d; use fewer", count, limit);
  return STRAKE_OK;
}

/* One count for each axis, or two for a shell. */
static StrakeStatus read_cells(Builder *builder, const Section *section, bool shell,
                               int cells[DIM]) {
  const int wanted = shell ? 2 : DIM;
  double counts[DIM], total = 1;
  for (int d = 0; d < wanted; d++) counts[d] = cells[d];
  TRY(shell ? read_tuple(builder, section, "cells", wanted, counts)
            : read_for_each_axis(builder, section, "cells", counts));
  for (int d = 0; d < wanted; d++) {
    CHECK(counts[d] > 0.5 && fabs(counts[d] - round(counts[d])) < 1e-9, builder, section, "cells",
          "must be positive whole numbers, but one is %.12g", counts[d]);
    total *= round(counts[d]);
  }
  if (shell && DIM == 3) total *= 6 * round(counts[1]);
  if (shell || section_entry(section, "cells"))
    TRY(check_cell_count(builder, section, "cells", total));
  for (int d = 0; d < wanted; d++) cells[d] = (int)round(counts[d]);
  return STRAKE_OK;
}

/* `*order` holds its default. */
static StrakeStatus read_cell_form(Builder *builder, const Section *section, CellShapes *shapes,
                                   int *order) {
  int index = DIM == 2 ? CELLS_QUADRILATERAL : CELLS_HEXAHEDRON;
  const Entry *shape = section_entry(section, "shape");
  const char *given = shape ? shape->value : "";
  CHECK(DIM == 3 || !keys_among(given, KEYS("hex", "prism", "tet", "pyramid")), builder, section,
        "shape",
        "%s is a 3D cell, and this mesh is 2D, or extruded from 2D; use quad, triangle or mixed",
        given);
  CHECK(DIM == 2 || !keys_among(given, KEYS("quad", "triangle")), builder, section, "shape",
        "%s is a 2D cell, and this mesh is 3D; use hex, prism, pyramid, tet or mixed", given);
  const char *const *names = DIM == 2 ? KEYS("quad", "triangle", "mixed")
                                      : KEYS("hex", "prism", "mixed", "tet", "pyramid");
  TRY(read_keyword(builder, section, "shape", names, &index));
  *shapes = (CellShapes)index;
  return read_integer(builder, section, "geometric_order", 1, MAX_GEOMETRIC_ORDER, order);
}

StrakeStatus read_axis(Builder *builder, const Section *section, const char *key,
                       const char *cells_key, double scale, int *cells, const double **lines) {
  int count = 2;
  double *given = (double[]){0, 1}, *nodes;
  TRY(read_list(builder, section, key, &count, &given));
  CHECK(count >= 2, builder, section, key, "needs at least the two ends, as in `%s = 0, 1`", key);
  for (int i = 1; i < count; i++)
    CHECK(given[i] > given[i - 1], builder, section, key,
          "must ascend, but %g follows %g; write decimals with a point", given[i], given[i - 1]);
  if (section_entry(section, key) && !section_entry(section, cells_key)) *cells = count - 1;
  CHECK(count == 2 || count == *cells + 1, builder, section, key,
        "lists %d nodes, but %s asks for %d cells; give just the two ends, or remove %s. "
        "Write decimals with a point",
        count, cells_key, *cells, cells_key);
  ALLOCATE(&builder->scratch, nodes, *cells + 1, builder->error);
  for (int i = 0; i <= *cells; i++) {
    const double share = (double)i / *cells;
    nodes[i] = scale * (count > 2 ? given[i] : (1 - share) * given[0] + share * given[1]);
  }
  *lines = nodes;
  return STRAKE_OK;
}

StrakeStatus generate_box(Builder *builder, const Section *section, double scale) {
  static const char *const axes[] = {"x", "y", "z"};
  TRY(allow_only(
      builder, section,
      KEYS("generator", "x", "y", "z", "cells", "shape", "warp", "geometric_order", ANY_MESH_KEYS),
      "the box"));
  BoxRecipe box = {.geometric_order = DEFAULT_GEOMETRIC_ORDER};
  for (int d = 0; d < DIM; d++) box.cells[d] = DEFAULT_BOX_CELLS;
  TRY(read_cells(builder, section, false, box.cells));
  double total = 1;
  for (int d = 0; d < DIM; d++) {
    TRY(read_axis(builder, section, axes[d], "cells", scale, &box.cells[d], &box.lines[d]));
    total *= box.cells[d];
  }
  TRY(check_cell_count(builder, section, axes[DIM - 1], total));
  TRY(read_number(builder, section, "warp", ANY_NUMBER, &box.warp));
  TRY(read_cell_form(builder, section, &box.shapes, &box.geometric_order));
  TRY_AT(mesh_make_box(&box, &builder->setup->mesh, builder->error), builder, section, "warp");
  return STRAKE_OK;
}

StrakeStatus generate_shell(Builder *builder, const Section *section, double scale) {
  TRY(allow_only(builder, section,
                 KEYS("generator", "radii", "cells", "layers", "wall_size", "outer_size",
                      "wake_angle", "shape", "geometric_order", ANY_MESH_KEYS),
                 DIM == 2 ? "the annulus" : "the sphere"));
  AnnulusRecipe ring = {.radii = {0.5, 50},
                        .layers = 4,
                        .wall_size = 0.001,
                        .outer_size = 0.05,
                        .geometric_order = DIM == 2 ? DEFAULT_GEOMETRIC_ORDER : 3};
  int cells[DIM] = {DIM == 2 ? 128 : 20, DIM == 2 ? 32 : 4};
  TRY(read_cells(builder, section, true, cells));
  ring.radial_cells = cells[0];
  ring.around_cells = cells[1];
  TRY(read_tuple(builder, section, "radii", 2, ring.radii));
  CHECK(ring.radii[0] > 0 && ring.radii[1] > ring.radii[0], builder, section, "radii",
        "needs the inner radius, above 0, then the larger outer one");
  if (ring.layers >= ring.radial_cells) ring.layers = ring.radial_cells - 1;
  TRY(read_integer(builder, section, "layers", 0, ring.radial_cells, &ring.layers));
  TRY(read_number(builder, section, "wall_size", POSITIVE, &ring.wall_size));
  TRY(read_number(builder, section, "outer_size", NOT_NEGATIVE, &ring.outer_size));
  if (ring.outer_size == 0 && !section_entry(section, "wall_size")) ring.wall_size = 0;
  TRY(read_number(builder, section, "wake_angle", NOT_NEGATIVE, &ring.wake_angle));
  TRY(read_cell_form(builder, section, &ring.shapes, &ring.geometric_order));
  CHECK(DIM == 2 || ring.shapes == CELLS_HEXAHEDRON, builder, section, "shape",
        "the sphere is made of hexahedra only; use hex, or make the mesh with Gmsh");
  ring.radii[0] *= scale;
  ring.radii[1] *= scale;
  ring.wall_size *= scale;
  ring.outer_size *= scale;
  TRY_AT(mesh_make_annulus(&ring, &builder->setup->mesh, builder->error), builder, section, NULL);
  return STRAKE_OK;
}

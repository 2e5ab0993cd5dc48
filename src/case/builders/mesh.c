/* [mesh], but for its periodic faces. */
#include "case/builders/builder.h"

#include "case/syntax/ascii.h"
#include "mesh/sources.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_BOX_CELLS = 32, DEFAULT_GEOMETRIC_ORDER = 4 };

static bool exists(const char *path) {
  return access(path, F_OK) == 0;
}

static StrakeStatus beside_case(Builder *builder, const char *name, const char **path) {
  const char *case_path = builder->description->path;
  const char *slash = case_path && name[0] != '/' ? strrchr(case_path, '/') : NULL;
  const size_t folder = slash ? (size_t)(slash - case_path) + 1 : 0;
  char *joined;
  ALLOCATE(builder->kept, joined, folder + strlen(name) + 1, builder->error);
  if (slash) memcpy(joined, case_path, folder);
  memcpy(joined + folder, name, strlen(name) + 1);
  *path = joined;
  if (exists(joined)) return STRAKE_OK;
  /* The path may come from Windows. */
  for (char *at = strchr(joined + folder, '\\'); at; at = strchr(at, '\\')) *at = '/';
  return STRAKE_OK;
}

static StrakeStatus read_file(Builder *builder, const Section *section, double scale) {
  Setup *setup = builder->setup;
  const Entry *file = section_entry(section, "file");
  TRY(allow_only(builder, section, KEYS("file", "scale", "periodic"), "a mesh from a file"));
  TRY(beside_case(builder, file->value, &setup->mesh_path));
  /* A shell completes the path in an override from the working directory. */
  if (file->line == 0 && !exists(setup->mesh_path) && exists(file->value))
    TRY(builder_keep_text(builder, file->value, &setup->mesh_path));
  TRY_AT(mesh_read_gmsh(setup->mesh_path, scale, &setup->mesh, builder->error), builder, section,
         "file");
  return STRAKE_OK;
}

static StrakeStatus check_cell_count(Builder *builder, const Section *section, const char *key,
                                     double count) {
  const int limit = builder->description->cell_limit;
  CHECK(count <= limit, builder, section, key,
        "that makes %.12g cells, and the limit is %d; use fewer", count, limit);
  return STRAKE_OK;
}

static StrakeStatus read_cells(Builder *builder, const Section *section, int cells[DIM]) {
  double counts[DIM], total = 1;
  for (int d = 0; d < DIM; d++) counts[d] = cells[d];
  TRY(read_tuple(builder, section, "cells", DIM, counts));
  for (int d = 0; d < DIM; d++) {
    CHECK(counts[d] > 0.5 && fabs(counts[d] - round(counts[d])) < 1e-9, builder, section, "cells",
          "must be positive whole numbers, but one is %.12g", counts[d]);
    total *= round(counts[d]);
  }
  if (section_entry(section, "cells")) TRY(check_cell_count(builder, section, "cells", total));
  for (int d = 0; d < DIM; d++) cells[d] = (int)round(counts[d]);
  return STRAKE_OK;
}

static StrakeStatus read_cell_form(Builder *builder, const Section *section, CellShapes *shapes,
                                   int *order) {
  int index = CELLS_QUADRILATERAL;
  TRY(read_keyword(builder, section, "shape", KEYS("quad", "triangle", "mixed"), &index));
  *shapes = (CellShapes)index;
  *order = DEFAULT_GEOMETRIC_ORDER;
  return read_integer(builder, section, "geometric_order", 1, MAX_GEOMETRIC_ORDER, order);
}

/* Either the two ends, which `cells` divides evenly, or every node. */
static StrakeStatus read_axis(Builder *builder, const Section *section, const char *key,
                              double scale, int *cells, const double **lines) {
  int count = 2;
  double *given = (double[]){0, 1}, *nodes;
  TRY(read_list(builder, section, key, &count, &given));
  CHECK(count >= 2, builder, section, key, "needs at least the two ends, as in `%s = 0, 1`", key);
  for (int i = 1; i < count; i++)
    CHECK(given[i] > given[i - 1], builder, section, key,
          "must ascend, but %g follows %g; write decimals with a point", given[i], given[i - 1]);
  if (section_entry(section, key) && !section_entry(section, "cells")) *cells = count - 1;
  CHECK(count == 2 || count == *cells + 1, builder, section, key,
        "lists %d nodes, but cells asks for %d cells; give just the two ends, or remove cells. "
        "Write decimals with a point",
        count, *cells);
  ALLOCATE(&builder->scratch, nodes, *cells + 1, builder->error);
  for (int i = 0; i <= *cells; i++) {
    const double share = (double)i / *cells;
    nodes[i] = scale * (count > 2 ? given[i] : (1 - share) * given[0] + share * given[1]);
  }
  *lines = nodes;
  return STRAKE_OK;
}

static StrakeStatus make_box(Builder *builder, const Section *section, double scale) {
  TRY(allow_only(
      builder, section,
      KEYS("generator", "x", "y", "cells", "shape", "warp", "geometric_order", "scale", "periodic"),
      "the box"));
  BoxRecipe box = {.cells = {DEFAULT_BOX_CELLS, DEFAULT_BOX_CELLS}};
  TRY(read_cells(builder, section, box.cells));
  TRY(read_axis(builder, section, "x", scale, &box.cells[0], &box.lines[0]));
  TRY(read_axis(builder, section, "y", scale, &box.cells[1], &box.lines[1]));
  TRY(check_cell_count(builder, section, "y", (double)box.cells[0] * box.cells[1]));
  TRY(read_number(builder, section, "warp", ANY_NUMBER, &box.warp));
  TRY(read_cell_form(builder, section, &box.shapes, &box.geometric_order));
  TRY_AT(mesh_make_box(&box, &builder->setup->mesh, builder->error), builder, section, "warp");
  return STRAKE_OK;
}

static StrakeStatus make_annulus(Builder *builder, const Section *section, double scale) {
  TRY(allow_only(builder, section,
                 KEYS("generator", "radii", "cells", "layers", "wall_size", "outer_size",
                      "wake_angle", "shape", "geometric_order", "scale", "periodic"),
                 "the annulus"));
  AnnulusRecipe ring = {.radii = {0.5, 50}, .layers = 4, .wall_size = 0.001, .outer_size = 0.05};
  int cells[DIM] = {128, 32};
  TRY(read_cells(builder, section, cells));
  TRY(check_cell_count(builder, section, "cells", (double)cells[0] * cells[1]));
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
  ring.radii[0] *= scale;
  ring.radii[1] *= scale;
  ring.wall_size *= scale;
  ring.outer_size *= scale;
  TRY_AT(mesh_make_annulus(&ring, &builder->setup->mesh, builder->error), builder, section, NULL);
  return STRAKE_OK;
}

StrakeStatus build_mesh(Builder *builder) {
  const Section *section = builder_section(builder, "mesh");
  double scale = 1;
  int generator = -1;
  TRY(allow_either(builder, section, "file", "generator"));
  TRY(read_number(builder, section, "scale", POSITIVE, &scale));
  if (section_entry(section, "file")) return read_file(builder, section, scale);
  TRY(read_keyword(builder, section, "generator", KEYS("box", "annulus"), &generator));
  CHECK(generator >= 0, builder, section, NULL,
        "give `file = NAME.msh`, `generator = box` or `generator = annulus`");
  return generator == 0 ? make_box(builder, section, scale) : make_annulus(builder, section, scale);
}

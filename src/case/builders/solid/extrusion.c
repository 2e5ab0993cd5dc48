#include "case/builders/mesh.h"

#include "mesh/sources.h"

StrakeStatus build_extruded_mesh(Builder *builder, const Section *section) {
  Setup *setup = builder->setup;
  CHECK(builder->make_footprint, builder, section, "extrude", "no 2D mesh is given to extrude");
  double scale = 1;
  int cells = 1;
  const double *z = NULL;
  TRY(read_number(builder, section, "scale", POSITIVE, &scale));
  TRY(read_integer(builder, section, "extrude_cells", 1, builder->description->cell_limit, &cells));
  TRY(read_axis(builder, section, "extrude", "extrude_cells", scale, &cells, &z));
  Footprint footprint;
  TRY(builder->make_footprint(builder->description, &builder->scratch, &footprint, builder->error));
  TRY(check_cell_count(builder, section, "extrude_cells", (double)cells * footprint.cell_count));
  TRY_AT(mesh_extrude(&footprint, z, cells, &setup->mesh, builder->error), builder, section,
         "extrude");
  setup->span = z[cells] - z[0];
  return STRAKE_OK;
}

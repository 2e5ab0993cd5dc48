#include "case/builders/mesh.h"

#include "mesh/sources.h"

StrakeStatus build_extruded_mesh(Builder *builder, const Section *section) {
  return REFUSE(builder, section, "extrude", "this does not give the 2D mesh that is wanted");
}

static StrakeStatus build_to_mesh(Builder *builder) {
  TRY(build_constants(builder));
  TRY(find_mesh_file(builder));
  return build_source_mesh(builder);
}

StrakeStatus case_footprint(const Case *description, Arena *arena, Footprint *footprint,
                            StrakeError *error) {
  Setup *setup = NULL;
  TRY(builder_run(build_to_mesh, (Builder){.description = description}, NULL, &setup, error));
  const StrakeStatus status = mesh_footprint(arena, setup->mesh, footprint, error);
  setup_destroy(setup);
  return status;
}

/* [mesh], but for its periodic faces. */
#include "case/builders/mesh.h"

#include "case/syntax/ascii.h"
#include "mesh/file_dimension.h"
#include "mesh/sources.h"

#include <string.h>
#include <unistd.h>

enum { BOX, ANNULUS, SPHERE };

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

StrakeStatus find_mesh_file(Builder *builder) {
  Setup *setup = builder->setup;
  const Entry *file = section_entry(builder_section(builder, "mesh"), "file");
  if (!file) return STRAKE_OK;
  TRY(beside_case(builder, file->value, &setup->mesh_path));
  /* A shell completes the path in an override from the working directory. */
  if (file->line == 0 && !exists(setup->mesh_path) && exists(file->value))
    TRY(builder_keep_text(builder, file->value, &setup->mesh_path));
  return STRAKE_OK;
}

/* Of the file or generator, after find_mesh_file. */
static int source_dimension(const Builder *builder, const Section *section) {
  if (builder->setup->mesh_path) return mesh_file_dimension(builder->setup->mesh_path);
  const Entry *generator = section_entry(section, "generator");
  if (!generator) return 2;
  const bool brick = word_equal(generator->value, "box") && section_entry(section, "z");
  return brick || word_equal(generator->value, "sphere") ? 3 : 2;
}

StrakeStatus case_dimension(const Case *description, int *dimension, StrakeError *error) {
  Setup setup = {0};
  Builder builder = {
      .description = description, .setup = &setup, .kept = &setup.arena, .error = error};
  const Section *section = builder_section(&builder, "mesh");
  const StrakeStatus status = find_mesh_file(&builder);
  if (status == STRAKE_OK)
    *dimension = section_entry(section, "extrude") ? 3 : source_dimension(&builder, section);
  arena_release(&setup.arena);
  return status;
}

static StrakeStatus read_file(Builder *builder, const Section *section, double scale) {
  Setup *setup = builder->setup;
  TRY(allow_only(builder, section, KEYS("file", ANY_MESH_KEYS), "a mesh from a file"));
  TRY_AT(mesh_read_gmsh(setup->mesh_path, scale, &setup->mesh, builder->error), builder, section,
         "file");
  return STRAKE_OK;
}

StrakeStatus build_source_mesh(Builder *builder) {
  const Section *section = builder_section(builder, "mesh");
  double scale = 1;
  int generator = -1;
  TRY(allow_either(builder, section, "file", "generator"));
  TRY(read_number(builder, section, "scale", POSITIVE, &scale));
  if (section_entry(section, "file")) return read_file(builder, section, scale);
  TRY(read_keyword(builder, section, "generator", KEYS("box", "annulus", "sphere"), &generator));
  CHECK(generator >= 0, builder, section, NULL,
        "give `file = NAME.msh`, or `generator = box`, `annulus` or `sphere`");
  if (generator == BOX) return generate_box(builder, section, scale);
  CHECK((generator == SPHERE) == (DIM == 3), builder, section, "generator",
        "this does not give the %dD mesh that is wanted", DIM);
  return generate_shell(builder, section, scale);
}

StrakeStatus build_mesh(Builder *builder) {
  const Section *section = builder_section(builder, "mesh");
  TRY(find_mesh_file(builder));
  if (section_entry(section, "extrude")) {
    CHECK(source_dimension(builder, section) == 2, builder, section, "extrude",
          "the mesh is 3D already; remove extrude, or give a 2D mesh");
    return build_extruded_mesh(builder, section);
  }
  CHECK(!section_entry(section, "extrude_cells"), builder, section, "extrude_cells",
        "nothing is extruded; add `extrude = Z0, Z1`, or remove this key");
  return build_source_mesh(builder);
}

#include "case/builders/builder.h"

#include "case/builders/pace.h"
#include "case/syntax/ascii.h"

#include <stdlib.h>

StrakeStatus build_constants(Builder *builder) {
  const Section *section = builder_section(builder, "constants");
  if (!section) return STRAKE_OK;
  Scope *scope = &builder->scope;
  for (const Entry *entry = section->entries; entry; entry = entry->next) scope->count++;
  ALLOCATE(&builder->scratch, scope->definitions, scope->count, builder->error);
  Definition *definition = scope->definitions;
  for (const Entry *entry = section->entries; entry; entry = entry->next)
    *definition++ = (Definition){.name = entry->key, .text = entry->value};
  for (int i = 0; i < scope->count; i++)
    TRY_AT(expression_define(scope, &scope->definitions[i], builder->error), builder, section,
           scope->failed->name);
  return STRAKE_OK;
}

static StrakeStatus keep_origin(Builder *builder) {
  TRY(builder_keep_text(builder, builder->description->path, &builder->setup->path));
  char *text;
  TRY(case_write_text(builder->description, &text, builder->error));
  const StrakeStatus status = builder_keep_text(builder, text, &builder->setup->text);
  free(text);
  return status;
}

static StrakeStatus check_dimension(Builder *builder) {
  for (const Section *section = builder->description->sections; section; section = section->next)
    for (const Entry *entry = section->entries; entry; entry = entry->next)
      CHECK(section->kind->any_key || key_suits_dimension(entry->key), builder, section, entry->key,
            "this key " NEEDS_3D);
  return STRAKE_OK;
}

static StrakeStatus build(Builder *builder) {
  CHECK(builder_section(builder, "mesh"), builder, NULL, NULL,
        "the case has no [mesh] section; add one with `file = NAME.msh` or `generator = box`");
  TRY(build_constants(builder));
  TRY(build_gas(builder));
  TRY(build_method(builder));
  TRY(build_output(builder));
  TRY(build_mesh(builder));
  TRY(check_dimension(builder));
  settle_area(builder->setup);
  TRY(build_flow(builder));
  TRY(build_boundaries(builder));
  TRY(check_exact_is_periodic(builder));
  TRY(build_split(builder));
  TRY(build_points(builder));
  TRY(build_integrals(builder));
  builder->setup->output.rest_mach = pace_rest_mach(builder->setup);
  TRY(build_advice(builder));
  return keep_origin(builder);
}

StrakeStatus builder_run(StrakeStatus (*stages)(Builder *), const Case *description,
                         FootprintMaker make_footprint, Setup **setup, StrakeError *error) {
  Arena arena = {0};
  ALLOCATE(&arena, *setup, 1, error);
  (*setup)->arena = arena;
  Builder builder = {.description = description,
                     .setup = *setup,
                     .kept = &(*setup)->arena,
                     .make_footprint = make_footprint,
                     .error = error};
  builder.scope.arena = &builder.scratch;
  const StrakeStatus status = stages(&builder);
  arena_release(&builder.scratch);
  if (status == STRAKE_OK) return status;
  message_mend(error);
  setup_destroy(*setup);
  *setup = NULL;
  return status;
}

StrakeStatus setup_create_with(const Case *description, FootprintMaker make_footprint,
                               Setup **setup, StrakeError *error) {
  return builder_run(build, description, make_footprint, setup, error);
}

StrakeStatus setup_create(const Case *description, Setup **setup, StrakeError *error) {
  return setup_create_with(description, NULL, setup, error);
}

void setup_destroy(Setup *setup) {
  if (!setup) return;
  if (setup->mesh) mesh_destroy(setup->mesh);
  notes_release(&setup->notes);
  arena_release(&setup->arena);
}

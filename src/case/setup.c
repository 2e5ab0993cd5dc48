#include "case/builders/builder.h"

#include "case/builders/pace.h"
#include "case/syntax/ascii.h"
#include "mesh/share.h"

#include <stdlib.h>
#include <string.h>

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

static StrakeStatus settle_notes(Builder *builder) {
  Notes *notes = &builder->setup->notes;
  size_t bytes = strlen(notes_lines(notes)) + 1;
  FACT(builder, bytes);
  char *lines;
  ALLOCATE(&builder->scratch, lines, bytes, builder->error);
  if (builder_has_whole(builder)) memcpy(lines, notes_lines(notes), bytes);
  TRY(builder_fact(builder, lines, bytes));
  if (builder_has_whole(builder)) return STRAKE_OK;
  notes_release(notes);
  Note note;
  for (const char *rest = lines; notes_next(&rest, &note);) notes_add(notes, "%s", note.text);
  return STRAKE_OK;
}

static StrakeStatus build(Builder *builder) {
  CHECK(builder_section(builder, "mesh"), builder, NULL, NULL,
        "the case has no [mesh] section; add one with `file = NAME.msh` or `generator = box`");
  TRY(build_constants(builder));
  TRY(build_gas(builder));
  TRY(build_method(builder));
  TRY(build_output(builder));
  if (builder_has_whole(builder)) TRY(build_mesh(builder));
  FACT(builder, builder->setup->span);
  TRY(check_dimension(builder));
  settle_area(builder->setup);
  TRY(build_flow(builder));
  TRY(build_boundaries(builder));
  TRY(check_exact_is_periodic(builder));
  TRY(build_split(builder));
  TRY(build_points(builder));
  TRY(build_integrals(builder));
  builder->setup->output.rest_mach = pace_rest_mach(builder->setup);
  FACT(builder, builder->setup->output.rest_mach);
  TRY(build_advice(builder));
  TRY(settle_notes(builder));
  return keep_origin(builder);
}

StrakeStatus builder_run(StrakeStatus (*stages)(Builder *), Builder start, Mesh *share,
                         Setup **setup, StrakeError *error) {
  Arena arena = {0};
  *setup = arena_take(&arena, 1, sizeof **setup);
  if (!*setup) mesh_destroy(share);
  REQUIRE(*setup, error, STRAKE_FAILURE, "out of memory");
  **setup = (Setup){.arena = arena, .mesh = share};
  Builder builder = start;
  builder.setup = *setup;
  builder.kept = &(*setup)->arena;
  builder.error = error;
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
  const Builder start = {.description = description, .make_footprint = make_footprint};
  return builder_run(build, start, NULL, setup, error);
}

StrakeStatus setup_deal(const Case *description, const Ranks *ranks, const Setup *whole,
                        const int *owner, Setup **setup, StrakeError *error) {
  Arena scratch = {0};
  Builder start = {.description = description};
  Mesh *share = NULL;
  *setup = NULL;
  StrakeStatus status = facts_tell(&scratch, ranks, whole, &start.told, error);
  if (status == STRAKE_OK)
    status = mesh_deal(ranks, whole ? whole->mesh : NULL, owner, &share, error);
  if (status == STRAKE_OK)
    status = ranks_agree(ranks, builder_run(build, start, share, setup, error), error);
  arena_release(&scratch);
  if (status == STRAKE_OK) return status;
  setup_destroy(*setup);
  *setup = NULL;
  return status;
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

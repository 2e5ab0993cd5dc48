#include "case/syntax/description.h"

#include "case/syntax/ascii.h"
#include "case/syntax/case_limits.h"

#include <stdlib.h>
#include <string.h>

StrakeStatus case_create(Case **description, StrakeError *error) {
  Arena arena = {0};
  ALLOCATE(&arena, *description, 1, error);
  **description = (Case){.arena = arena, .cell_limit = MAX_GENERATED_CELLS};
  return STRAKE_OK;
}

void case_destroy(Case *description) {
  if (description) arena_release(&description->arena);
}

const char *case_label(const Case *description) {
  return description->path ? description->path : "case";
}

const Section *section_find(const Section *from, const char *kind) {
  while (from && strcmp(from->kind->name, kind) != 0) from = from->next;
  return from;
}

Section *section_find_named(const Case *description, const char *kind, const char *name) {
  Section *similar = NULL;
  for (Section *section = description->sections; section; section = section->next) {
    if (!word_equal(section->name, name) || strcmp(section->kind->name, kind) != 0) continue;
    if (strcmp(section->name, name) == 0) return section;
    if (!similar) similar = section;
  }
  return similar;
}

const Entry *section_entry(const Section *section, const char *key) {
  const Entry *entry = section ? section->entries : NULL;
  while (entry && !word_equal(entry->key, key)) entry = entry->next;
  return entry;
}

/* Whatever passes can be written on one line of a case file and read back. */
static StrakeStatus check_text(const char *text, const char *what, size_t longest,
                               StrakeError *error) {
  REQUIRE(strlen(text) <= longest, error, STRAKE_BAD_INPUT, "the %s is longer than %zu bytes", what,
          longest);
  for (const char *at = text; *at; at++)
    REQUIRE((unsigned char)*at >= ' ' || *at == '\t', error, STRAKE_BAD_INPUT,
            "the %s holds a line break or another control character", what);
  REQUIRE(!strchr(text, '"') || !strchr(text, '\''), error, STRAKE_BAD_INPUT,
          "the %s may hold only one kind of quotation mark", what);
  return STRAKE_OK;
}

StrakeStatus heading_parse(char *text, Heading *heading, StrakeError *error) {
  text = word_trim(text);
  char *name = text + strcspn(text, " \t.:");
  if (*name) *name++ = '\0';
  heading->name = word_unquote(name);
  TRY(keys_find_section(text, &heading->kind, error));
  const char *kind = heading->kind->name;
  REQUIRE(heading->name[0] || !heading->kind->named, error, STRAKE_BAD_INPUT,
          "this section needs a name, as in [%s NAME]", kind);
  REQUIRE(!heading->name[0] || heading->kind->named, error, STRAKE_BAD_INPUT,
          "[%s] takes no name; remove '%.60s'", kind, heading->name);
  return check_text(heading->name, "name", MAX_CASE_NAME, error);
}

static StrakeStatus copy_text(Case *description, const char *text, const char **copy,
                              StrakeError *error) {
  *copy = arena_copy_text(&description->arena, text);
  REQUIRE(*copy, error, STRAKE_FAILURE, "out of memory for the case");
  return STRAKE_OK;
}

StrakeStatus case_open_section(Case *description, Heading heading, int line, Section **section,
                               StrakeError *error) {
  Section **end = &description->sections;
  int count = 0;
  for (; *end; end = &(*end)->next, count++) {
    *section = *end;
    if ((*end)->kind == heading.kind && strcmp((*end)->name, heading.name) == 0) return STRAKE_OK;
  }
  REQUIRE(count < MAX_CASE_SECTIONS, error, STRAKE_BAD_INPUT, "a case may have at most %d sections",
          MAX_CASE_SECTIONS);
  ALLOCATE(&description->arena, *section, 1, error);
  **section = (Section){.kind = heading.kind, .line = line};
  TRY(copy_text(description, heading.name, &(*section)->name, error));
  *end = *section;
  return STRAKE_OK;
}

static StrakeStatus make_entry(Case *description, const char *key, const char *value, Entry **entry,
                               StrakeError *error) {
  TRY(check_text(key, "key", MAX_CASE_NAME, error));
  TRY(check_text(value, "value", MAX_CASE_LINE, error));
  ALLOCATE(&description->arena, *entry, 1, error);
  TRY(copy_text(description, key, &(*entry)->key, error));
  return copy_text(description, value, &(*entry)->value, error);
}

/* Takes the place of an entry with the same key, or goes last. */
static StrakeStatus place_entry(Section *section, Entry *entry, StrakeError *error) {
  Entry **place = &section->entries;
  int count = 0;
  for (; *place && !word_equal((*place)->key, entry->key); place = &(*place)->next) count++;
  REQUIRE(count < MAX_CASE_CONSTANTS, error, STRAKE_BAD_INPUT,
          "a case may have at most %d constants", MAX_CASE_CONSTANTS);
  entry->next = *place ? (*place)->next : NULL;
  *place = entry;
  return STRAKE_OK;
}

StrakeStatus case_add_entry(Case *description, Section *section, const char *key, const char *value,
                            int line, StrakeError *error) {
  const Entry *earlier = section_entry(section, key);
  REQUIRE(!earlier, error, STRAKE_BAD_INPUT,
          "the key '%s' is repeated in [%s]; it is first given on line %d, so remove one", key,
          section->kind->name, earlier->line);
  Entry *entry;
  TRY(make_entry(description, key, value, &entry, error));
  entry->line = line;
  return place_entry(section, entry, error);
}

/* A section goes with its last key. */
static void remove_key(Case *description, Section *section, const char *key) {
  Entry **place = &section->entries;
  while (*place && !word_equal((*place)->key, key)) place = &(*place)->next;
  if (*place) *place = (*place)->next;
  if (section->entries) return;
  Section **link = &description->sections;
  while (*link && *link != section) link = &(*link)->next;
  *link = section->next;
}

/* Cuts `name` up, and checks its parts. */
static StrakeStatus parse_name(char *name, Heading *heading, const char **key, StrakeError *error) {
  char *dot = strrchr(name, '.');
  REQUIRE(dot, error, STRAKE_BAD_INPUT, "expected SECTION.KEY=VALUE, such as time.end=10");
  *dot = '\0';
  *key = word_trim(dot + 1);
  TRY(heading_parse(name, heading, error));
  return keys_check(heading->kind, *key, error);
}

static StrakeStatus set_key(Case *description, char *name, const char *value, StrakeError *error) {
  Heading heading;
  const char *key;
  TRY(parse_name(name, &heading, &key, error));
  Section *section = section_find_named(description, heading.kind->name, heading.name);
  if (!value[0]) {
    if (section) remove_key(description, section, key);
    return STRAKE_OK;
  }
  Entry *entry;
  TRY(make_entry(description, key, value, &entry, error));
  if (!section) TRY(case_open_section(description, heading, 0, &section, error));
  TRY(place_entry(section, entry, error));
  for (const Entry *other = section->entries; other; other = other->next)
    if (keys_replaces(heading.kind, key, other->key)) remove_key(description, section, other->key);
  return STRAKE_OK;
}

static StrakeStatus set_part(Case *description, const char *name, size_t length, const char *value,
                             StrakeError *error) {
  char *name_copy = strndup(name, length), *value_copy = strdup(value ? value : "");
  const StrakeStatus status = name_copy && value_copy
                                  ? set_key(description, name_copy, word_unquote(value_copy), error)
                                  : FAIL(error, STRAKE_FAILURE, "out of memory");
  free(name_copy);
  free(value_copy);
  if (status == STRAKE_OK) return status;
  error_prefix(error, "cannot set %.*s", length < 80 ? (int)length : 80, name);
  message_mend(error);
  return status;
}

StrakeStatus case_set(Case *description, const char *name, const char *value, StrakeError *error) {
  return set_part(description, name, strlen(name), value, error);
}

StrakeStatus case_override(Case *description, const char *assignment, StrakeError *error) {
  const char *equals = strchr(assignment, '=');
  REQUIRE(equals, error, STRAKE_BAD_INPUT,
          "cannot set '%.80s': expected SECTION.KEY=VALUE, such as time.end=10", assignment);
  return set_part(description, assignment, (size_t)(equals - assignment), equals + 1, error);
}

StrakeStatus case_get(const Case *description, const char *name, const char **value,
                      StrakeError *error) {
  char *copy = strdup(name);
  REQUIRE(copy, error, STRAKE_FAILURE, "out of memory");
  Heading heading;
  const char *key;
  const StrakeStatus status = parse_name(copy, &heading, &key, error);
  if (status == STRAKE_OK) {
    const Entry *entry =
        section_entry(section_find_named(description, heading.kind->name, heading.name), key);
    *value = entry ? entry->value : NULL;
  } else {
    error_prefix(error, "cannot get %.80s", name);
    message_mend(error);
  }
  free(copy);
  return status;
}

void case_attach_initial(Case *description, Field field) {
  description->initial = field;
}

void case_attach_source(Case *description, Field field) {
  description->source = field;
}

StrakeStatus case_attach_boundary(Case *description, const char *name, Field field,
                                  StrakeError *error) {
  Attachment *attachment = description->boundaries;
  while (attachment && strcmp(attachment->name, name) != 0) attachment = attachment->next;
  if (!attachment) {
    ALLOCATE(&description->arena, attachment, 1, error);
    TRY(copy_text(description, name, &attachment->name, error));
    attachment->next = description->boundaries;
    description->boundaries = attachment;
  }
  attachment->field = field;
  return STRAKE_OK;
}

bool case_has_callbacks(const Case *description) {
  for (const Attachment *item = description->boundaries; item; item = item->next)
    if (item->field.evaluate) return true;
  return description->initial.evaluate || description->source.evaluate;
}

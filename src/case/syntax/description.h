/* The inside of a Case: its sections and keys as text, in the order given. */
#ifndef STRAKE_CASE_SYNTAX_DESCRIPTION_H
#define STRAKE_CASE_SYNTAX_DESCRIPTION_H

#include "base/arena.h"
#include "case/syntax/case.h"
#include "case/syntax/keys.h"

typedef struct Entry {
  struct Entry *next;
  const char *key, *value;
  int line; /* 0 for an override */
} Entry;

typedef struct Section {
  struct Section *next;
  const SectionKind *kind;
  const char *name; /* empty unless the kind is named */
  int line;
  Entry *entries;
} Section;

typedef struct Attachment {
  struct Attachment *next;
  const char *name;
  Field field;
} Attachment;

struct Case {
  Arena arena;
  const char *path;
  Section *sections;
  Field initial, source;
  Attachment *boundaries;
  int cell_limit; /* of a generated mesh */
};

/* The two parts of a heading such as `boundary wall`. */
typedef struct {
  const SectionKind *kind;
  const char *name;
} Heading;

/* Cuts `text` up; the heading points into it. */
StrakeStatus heading_parse(char *text, Heading *heading, StrakeError *error);

/* Finds the section with just this heading, or adds it. */
StrakeStatus case_open_section(Case *description, Heading heading, int line, Section **section,
                               StrakeError *error);
/* Adds a key that the section does not have yet. */
StrakeStatus case_add_entry(Case *description, Section *section, const char *key, const char *value,
                            int line, StrakeError *error);

/* The first section of a kind from `from` on, or NULL. */
const Section *section_find(const Section *from, const char *kind);
/* The section with this heading; failing that, with the name in another letter case. */
Section *section_find_named(const Case *description, const char *kind, const char *name);
/* NULL when the key, or the section itself, is absent. */
const Entry *section_entry(const Section *section, const char *key);

/* The case as INI text, for the caller to free. */
StrakeStatus case_write_text(const Case *description, char **text, StrakeError *error);

/* For messages. */
const char *case_label(const Case *description);

#endif

/* The syntax of a case file, in and out. */
#include "case/syntax/ascii.h"
#include "case/syntax/case_limits.h"
#include "case/syntax/description.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
  Case *description;
  Section *section;
  char *rest; /* the text after the lines taken; NULL at the end */
  int line;
  StrakeError *error;
} Reader;

#define EXPECT(reader, condition, ...)                                                             \
  REQUIRE(condition, (reader)->error, STRAKE_BAD_INPUT, __VA_ARGS__)

static bool only_comment(const char *text) {
  text += blank_length(text);
  return !*text || *text == '#' || *text == ';';
}

static StrakeStatus take_line(Reader *reader, char **line) {
  *line = strsep(&reader->rest, "\n");
  reader->line++;
  EXPECT(reader, strlen(*line) <= MAX_CASE_LINE, "the line is longer than %d bytes", MAX_CASE_LINE);
  *line = word_trim(*line);
  EXPECT(reader, only_comment(*line) || !strchr(*line, '\x01'),
         "this is not plain text: the line holds a control character");
  return STRAKE_OK;
}

static StrakeStatus read_heading(Reader *reader, char *text) {
  char *end = text + strcspn(text, "]\"'");
  const bool quoted = *end && *end != ']' && end > text && is_blank(end[-1]);
  if (quoted && strchr(end + 1, *end)) end = strchr(end + 1, *end);
  end = strchr(end, ']');
  EXPECT(reader, end, "the section heading lacks its closing ]");
  EXPECT(reader, only_comment(end + 1),
         "unexpected '%.40s' after the heading; give it its own line", word_trim(end + 1));
  *end = '\0';
  Heading heading;
  TRY(heading_parse(text, &heading, reader->error));
  return case_open_section(reader->description, heading, reader->line, &reader->section,
                           reader->error);
}

/* In free text a comment starts only after a space, so that mesh#2.msh stays whole. */
static char *drop_comment(char *text, bool free_text) {
  char *at = text;
  while (*at && !((*at == '#' || *at == ';') && (!free_text || at == text || is_blank(at[-1]))))
    at++;
  *at = '\0';
  return word_trim(text);
}

/* Gathers the lines that a final backslash joins, in place. */
static StrakeStatus join_lines(Reader *reader, char *value, bool free_text) {
  for (size_t length = strlen(value); length > 0 && value[length - 1] == '\\';) {
    EXPECT(reader, reader->rest, "the file ends after a \\ that continues the line");
    char *more;
    TRY(take_line(reader, &more));
    if (*more == '#' || *more == ';') continue;
    more = drop_comment(more, free_text);
    value[length - 1] = *more ? ' ' : '\0';
    if (!*more) break;
    const size_t added = strlen(more);
    memmove(value + length, more, added + 1);
    length += added;
  }
  return STRAKE_OK;
}

/* Where decimals take a comma, lists take a semicolon, and `0,5; 1,5` would read as `0, 5`. */
static bool is_semicolon_list(const char *text) {
  const char *mark = text + strcspn(text, "#;");
  if (*mark != ';' || !memchr(text, ',', (size_t)(mark - text))) return false;
  const char *next = mark + 1 + blank_length(mark + 1);
  return is_digit(next[*next == '-']) && !next[strspn(next, "0123456789-,; \t")];
}

static StrakeStatus read_value(Reader *reader, char *text, bool free_text, char **value) {
  if (*text != '"' && *text != '\'') {
    EXPECT(reader, free_text || !is_semicolon_list(text),
           "this looks like a list with decimal commas; write decimals with a point and lists with "
           "commas, or start the comment with #");
    *value = drop_comment(text, free_text);
    TRY(join_lines(reader, *value, free_text));
    *value = word_trim(*value);
    return STRAKE_OK;
  }
  char *end = strchr(text + 1, *text);
  EXPECT(reader, end, "the value lacks its closing %c", *text);
  EXPECT(reader, only_comment(end + 1),
         "unexpected '%.40s' after the closing quote; quote the whole value or none of it",
         end + 1);
  *end = '\0';
  *value = text + 1;
  return STRAKE_OK;
}

static StrakeStatus read_entry(Reader *reader, char *text) {
  EXPECT(reader, reader->section || !word_starts(text, "$MeshFormat"),
         "this is a mesh, not a case; `strake init MESH` prints a case for it");
  char *separator = text + strcspn(text, "=:#;");
  EXPECT(
      reader, *separator == '=' || *separator == ':',
      "expected KEY = VALUE or [SECTION], not '%.40s'; a comment starts with # or ;, and a \\ at "
      "the end of a line continues it",
      text);
  *separator = '\0';
  const char *key = word_trim(text);
  EXPECT(reader, reader->section, "the key '%.60s' comes before any [SECTION] heading", key);
  const SectionKind *kind = reader->section->kind;
  TRY(keys_check(kind, key, reader->error));
  const int line = reader->line;
  char *value;
  TRY(read_value(reader, word_trim(separator + 1), keys_takes_text(kind, key), &value));
  if (!*value && !kind->any_key && word_equal(key, "options")) return STRAKE_OK;
  EXPECT(reader, *value, "the key '%s' has no value; give one, or remove the line", key);
  return case_add_entry(reader->description, reader->section, key, value, line, reader->error);
}

static StrakeStatus read_lines(Reader *reader) {
  while (reader->rest) {
    char *line;
    TRY(take_line(reader, &line));
    if (only_comment(line)) continue;
    TRY(*line == '[' ? read_heading(reader, line + 1) : read_entry(reader, line));
  }
  return STRAKE_OK;
}

static StrakeStatus fill_case(Case *description, const char *bytes, size_t size, const char *path,
                              StrakeError *error) {
  if (path) description->path = arena_copy_text(&description->arena, path);
  REQUIRE(!path || description->path, error, STRAKE_FAILURE, "out of memory for the case");
  REQUIRE(size <= MAX_CASE_BYTES, error, STRAKE_BAD_INPUT,
          "%s: a case file may hold at most %d MiB; is this a mesh?", case_label(description),
          MAX_CASE_BYTES >> 20);
  char *text;
  TRY(text_decode(size ? bytes : "", size, &text, error));
  Reader reader = {.description = description, .rest = text, .error = error};
  const StrakeStatus status = read_lines(&reader);
  if (status != STRAKE_OK) error_prefix(error, "%s:%d", case_label(description), reader.line);
  free(text);
  return status;
}

StrakeStatus case_read_text(const char *text, size_t size, const char *path, Case **description,
                            StrakeError *error) {
  TRY(case_create(description, error));
  const StrakeStatus status = fill_case(*description, text, size, path, error);
  if (status == STRAKE_OK) return status;
  message_mend(error);
  case_destroy(*description);
  *description = NULL;
  return status;
}

StrakeStatus case_read_file(const char *path, Case **description, StrakeError *error) {
  *description = NULL;
  FILE *file = fopen(path, "rb");
  REQUIRE(file, error, STRAKE_BAD_INPUT, "%s: cannot open the case file: %s", path,
          strerror(errno));
  /* In pieces, since a pipe has no size to ask for. */
  Text text = {0};
  char piece[4096];
  while (!feof(file) && !ferror(file) && !text.failed && text.length <= MAX_CASE_BYTES)
    text_append(&text, piece, fread(piece, 1, sizeof piece, file));
  const int failure = ferror(file) ? errno : 0;
  fclose(file);
  const size_t size = text.length;
  char *bytes;
  TRY(text_finish(&text, &bytes, error));
  const StrakeStatus status =
      failure ? FAIL(error, STRAKE_BAD_INPUT, "%s: cannot read the case file: %s", path,
                     strerror(failure))
              : case_read_text(bytes, size, path, description, error);
  free(bytes);
  return status;
}

StrakeStatus case_write_text(const Case *description, char **text, StrakeError *error) {
  Text out = {0};
  for (const Section *section = description->sections; section; section = section->next) {
    text_print(&out, "%s[%s%s", out.length ? "\n" : "", section->kind->name,
               section->kind->named ? " " : "");
    if (section->kind->named) text_quote(&out, section->name);
    text_print(&out, "]\n");
    for (const Entry *entry = section->entries; entry; entry = entry->next) {
      text_print(&out, "%s = ", entry->key);
      text_quote(&out, entry->value);
      text_print(&out, "\n");
    }
  }
  return text_finish(&out, text, error);
}

StrakeStatus case_write_names(const Case *description, char **text, StrakeError *error) {
  Text out = {0};
  for (const Section *section = description->sections; section; section = section->next)
    for (const Entry *entry = section->entries; entry; entry = entry->next)
      text_print(&out, "%s%s%s.%s\n", section->kind->name, section->kind->named ? " " : "",
                 section->name, entry->key);
  return text_finish(&out, text, error);
}

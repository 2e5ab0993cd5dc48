#include "output/histories/table.h"

#include <errno.h>
#include <locale.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
  FILE *stream;
  char *line;
  size_t room;
  locale_t locale;
} Reader;

/* The line's length with its end; zero when no whole line is left. */
static size_t read_line(Reader *reader) {
  const ssize_t length = getline(&reader->line, &reader->room, reader->stream);
  return length > 0 && reader->line[length - 1] == '\n' ? length : 0;
}

/* Undoes the quoting in place, and ends each name with a NUL. */
static int split_header(char *line) {
  int count = 1;
  bool quoted = false;
  char *out = line;
  for (const char *in = line; *in && *in != '\n' && *in != '\r'; in++) {
    if (*in == '"' && quoted && in[1] == '"') {
      *out++ = *in++;
    } else if (*in == '"') {
      quoted = !quoted;
    } else if (*in == ',' && !quoted) {
      *out++ = '\0';
      count++;
    } else {
      *out++ = *in;
    }
  }
  *out = '\0';
  return count;
}

static void parse_row(const Reader *reader, Table *table, size_t row) {
  const char *next = reader->line;
  for (int c = 0; c < table->column_count; c++) {
    char *end;
    const double value = strtod_l(next, &end, reader->locale);
    table->columns[c][row] = end > next && strchr(",\r\n", *end) ? value : NAN;
    next += strcspn(next, ",");
    if (*next) next++;
  }
}

static StrakeStatus read_table(Reader *reader, Arena *arena, Table *table, StrakeError *error) {
  REQUIRE(read_line(reader), error, STRAKE_BAD_INPUT, "the header line is missing");
  table->column_count = split_header(reader->line);
  ALLOCATE(arena, table->names, table->column_count, error);
  ALLOCATE(arena, table->columns, table->column_count, error);
  const char *name = reader->line;
  for (int c = 0; c < table->column_count; c++, name += strlen(name) + 1) {
    table->names[c] = arena_copy_text(arena, name);
    REQUIRE(table->names[c], error, STRAKE_FAILURE, "out of memory");
  }
  /* Lines too short for their commas are passed over, so memory is bounded by the file's size. */
  const size_t shortest = table->column_count > 1 ? table->column_count : 2;
  const off_t start = ftello(reader->stream);
  size_t rows = 0;
  for (size_t length; (length = read_line(reader));) rows += length >= shortest;
  for (int c = 0; c < table->column_count; c++) ALLOCATE(arena, table->columns[c], rows, error);
  fseeko(reader->stream, start, SEEK_SET);
  for (size_t length; table->row_count < rows && (length = read_line(reader));)
    if (length >= shortest) parse_row(reader, table, table->row_count++);
  return STRAKE_OK;
}

StrakeStatus table_read(Arena *arena, const char *path, Table *table, StrakeError *error) {
  *table = (Table){0};
  struct stat file;
  REQUIRE(stat(path, &file) != 0 || S_ISREG(file.st_mode), error, STRAKE_BAD_INPUT,
          "%s is not an ordinary file", path);
  Reader reader = {.stream = fopen(path, "re")};
  REQUIRE(reader.stream, error, STRAKE_BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
  reader.locale = newlocale(LC_ALL_MASK, "C", NULL);
  const StrakeStatus status = reader.locale ? read_table(&reader, arena, table, error)
                                            : FAIL(error, STRAKE_FAILURE, "out of memory");
  if (reader.locale) freelocale(reader.locale);
  free(reader.line);
  fclose(reader.stream);
  if (status != STRAKE_OK) {
    *table = (Table){0};
    error_prefix(error, "%s", path);
  }
  return status;
}

const double *table_column(const Table *table, const char *name) {
  for (int c = 0; c < table->column_count; c++)
    if (strcmp(table->names[c], name) == 0) return table->columns[c];
  return NULL;
}

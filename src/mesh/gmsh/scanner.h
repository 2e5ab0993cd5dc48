/* Reads the numbers of an MSH file, text or binary. The first failure is kept, and every read after
 * it gives zero, so a caller checks once for each record. */
#ifndef STRAKE_MESH_GMSH_SCANNER_H
#define STRAKE_MESH_GMSH_SCANNER_H

#include "base/error.h"

#include <locale.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  const char *file, *at, *end; /* `end` closes the present section */
  bool binary, swapped;
  int size_bytes;  /* of a count in a binary file */
  locale_t locale; /* "C" */
  StrakeStatus status;
  StrakeError *error;
} Scanner;

/* Records bad input at the present line or byte, unless there was a failure before. */
void scan_fail(Scanner *scanner, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Skips white space in text; false at the end of the section. */
bool scan_more(Scanner *scanner);

/* Takes `word` if it comes next. */
bool scan_word(Scanner *scanner, const char *word);
void scan_skip_line(Scanner *scanner);

int scan_int(Scanner *scanner);
int64_t scan_size(Scanner *scanner);
double scan_real(Scanner *scanner);
void scan_skip_reals(Scanner *scanner, int count);

/* A count that was just read, or 0 and a failure if it passes `limit` or the section's room. */
int scan_check_count(Scanner *scanner, int64_t count, int64_t limit, const char *things);

static inline bool is_blank(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

#endif

/* Text handling that ignores the process's locale. */
#ifndef STRAKE_CASE_SYNTAX_ASCII_H
#define STRAKE_CASE_SYNTAX_ASCII_H

#include "base/error.h"

#include <stdbool.h>
#include <stddef.h>

static inline bool is_blank(char c) {
  return c == ' ' || c == '\t';
}

static inline bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static inline char lower_case(char c) {
  return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool is_letter(char c) {
  return (lower_case(c) >= 'a' && lower_case(c) <= 'z') || c == '_';
}

/* These three ignore letter case. */
bool word_starts(const char *text, const char *start);
bool word_equal(const char *a, const char *b);
bool word_contains(const char *text, const char *part);

size_t blank_length(const char *text);
size_t name_length(const char *text); /* of a leading letter and the letters and digits after it */
char *word_trim(char *text);
char *word_unquote(char *text); /* trims, then drops one pair of enclosing quotes */

/* The end of a message about an unknown word: the nearest choice, and a list of them all.
 * Starts as `{.word = ...}`. */
typedef struct {
  const char *word, *nearest;
  size_t distance;
  char list[400], advice[640];
} Choices;
void choices_add(Choices *choices, const char *choice);
const char *choices_guess(Choices *choices);  /* "; did you mean 'x'?" or nothing */
const char *choices_advice(Choices *choices); /* the guess, then the list */

/* A growing string. Starts as `{0}`. */
typedef struct {
  char *characters;
  size_t length, capacity;
  bool failed;
} Text;
void text_append(Text *text, const char *characters, size_t count);
void text_print(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Writes a name or path so that the INI reader gives it back unchanged. */
void text_quote(Text *text, const char *value);
/* Hands over the string, for the caller to free, unless memory ran out on the way. */
StrakeStatus text_finish(Text *text, char **result, StrakeError *error);

/* Turns UTF-8, UTF-16, UTF-32 or Latin-1 with any line ends into UTF-8 with '\n'. Control
 * characters other than tabs become '\x01'. The caller frees `*result`. */
StrakeStatus text_decode(const char *bytes, size_t size, char **result, StrakeError *error);

/* Drops the bytes that are not UTF-8, as when a message quotes only the start of a value. */
void message_mend(StrakeError *error);

#endif

#include "case/syntax/ascii.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool word_starts(const char *text, const char *start) {
  for (; *start; text++, start++)
    if (lower_case(*text) != lower_case(*start)) return false;
  return true;
}

bool word_equal(const char *a, const char *b) {
  return word_starts(a, b) && strlen(a) == strlen(b);
}

bool word_contains(const char *text, const char *part) {
  for (; *text; text++)
    if (word_starts(text, part)) return true;
  return false;
}

size_t blank_length(const char *text) {
  return strspn(text, " \t");
}

size_t name_length(const char *text) {
  size_t length = 0;
  while (is_letter(text[length]) || (length > 0 && is_digit(text[length]))) length++;
  return length;
}

char *word_trim(char *text) {
  text += blank_length(text);
  size_t length = strlen(text);
  while (length > 0 && is_blank(text[length - 1])) length--;
  text[length] = '\0';
  return text;
}

char *word_unquote(char *text) {
  text = word_trim(text);
  const size_t length = strlen(text);
  if (length < 2 || (text[0] != '"' && text[0] != '\'') || text[length - 1] != text[0]) return text;
  text[length - 1] = '\0';
  return text + 1;
}

static size_t smaller(size_t a, size_t b) {
  return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t edit_distance(const char *a, const char *b) {
  enum { LONGEST = 32 };
  const size_t rows = strlen(a), columns = strlen(b);
  if (rows > LONGEST || columns > LONGEST) return SIZE_MAX;
  size_t cost[LONGEST + 1][LONGEST + 1] = {{0}};
  for (size_t i = 0; i <= rows; i++) cost[i][0] = i;
  for (size_t j = 0; j <= columns; j++) cost[0][j] = j;
  for (size_t i = 1; i <= rows; i++)
    for (size_t j = 1; j <= columns; j++) {
      const char here = lower_case(a[i - 1]), there = lower_case(b[j - 1]);
      cost[i][j] = smaller(cost[i - 1][j - 1] + (here != there),
                           smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
      if (i > 1 && j > 1 && here == lower_case(b[j - 2]) && there == lower_case(a[i - 2]))
        cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  return cost[rows][columns];
}

void choices_add(Choices *choices, const char *choice) {
  const size_t used = strlen(choices->list), room = sizeof choices->list - used;
  if (strlen(choice) + sizeof ", , ..." <= room && !strstr(choices->list, "..."))
    snprintf(choices->list + used, room, "%s%s", used ? ", " : "", choice);
  else if (!strstr(choices->list, "..."))
    snprintf(choices->list + used, room, ", ...");

  const size_t shorter = smaller(strlen(choices->word), strlen(choice));
  size_t distance = edit_distance(choices->word, choice);
  if (distance > (shorter + 1) / 3) {
    const bool part = word_contains(choice, choices->word) || word_contains(choices->word, choice);
    if (shorter < 2 || !part) return;
    distance = 100 - word_starts(choice, choices->word); /* behind every misspelling */
  }
  if (choices->nearest && distance >= choices->distance) return;
  choices->nearest = choice;
  choices->distance = distance;
}

const char *choices_guess(Choices *choices) {
  choices->advice[0] = '\0';
  if (choices->nearest)
    snprintf(choices->advice, sizeof choices->advice, "; did you mean '%.200s'?", choices->nearest);
  return choices->advice;
}

const char *choices_advice(Choices *choices) {
  const size_t used = strlen(choices_guess(choices));
  snprintf(choices->advice + used, sizeof choices->advice - used, "%s The choices are: %s",
           used ? "" : ".", choices->list[0] ? choices->list : "(none)");
  return choices->advice;
}

void text_append(Text *text, const char *characters, size_t count) {
  if (text->failed) return;
  if (!text->characters || text->length + count >= text->capacity) {
    const size_t capacity = 2 * (text->length + count) + 256;
    char *larger = realloc(text->characters, capacity);
    text->failed = !larger;
    if (!larger) return;
    text->characters = larger;
    text->capacity = capacity;
  }
  memcpy(text->characters + text->length, characters, count);
  text->length += count;
  text->characters[text->length] = '\0';
}

void text_print(Text *text, const char *format, ...) {
  char *printed = NULL;
  va_list arguments;
  va_start(arguments, format);
  const int count = vasprintf(&printed, format, arguments);
  va_end(arguments);
  if (count < 0) {
    text->failed = true;
    return;
  }
  text_append(text, printed, (size_t)count);
  free(printed);
}

void text_quote(Text *text, const char *value) {
  const size_t length = strlen(value);
  const bool plain = length > 0 && !strpbrk(value, "#;\"'\\]") && !is_blank(value[0]) &&
                     !is_blank(value[length - 1]);
  const char *quote = strchr(value, '"') ? "'" : "\"";
  text_print(text, "%s%s%s", plain ? "" : quote, value, plain ? "" : quote);
}

StrakeStatus text_finish(Text *text, char **result, StrakeError *error) {
  text_append(text, "", 0);
  *result = text->failed ? NULL : text->characters;
  if (text->failed) free(text->characters);
  *text = (Text){0};
  REQUIRE(*result, error, STRAKE_FAILURE, "out of memory for the text of the case");
  return STRAKE_OK;
}

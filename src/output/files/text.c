#include "output/files/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_FILE_STEM = 100, SUFFIX_ROOM = 16 };

NumberText number_text(double value) {
  NumberText number;
  char *text = number.text;
  if (isnan(value)) return (NumberText){"nan"};
  if (value == 0) return (NumberText){"0"}; /* a sum over ranks does not keep the sign */
  snprintf(text, sizeof number.text, "%.15g", value);
  if (isinf(value)) return number;
  if (strtod(text, NULL) != value) snprintf(text, sizeof number.text, "%.17g", value);
  /* The locale's decimal mark may be a comma, or several bytes. */
  char *mark = text + strspn(text, "+-0123456789e");
  if (*mark) {
    const char *rest = mark + strcspn(mark, "0123456789");
    *mark = '.';
    memmove(mark + 1, rest, strlen(rest) + 1);
  }
  return number;
}

/* The length of the printable UTF-8 character that starts the text; zero if there is none. */
static int character_length(const unsigned char *text) {
  static const unsigned smallest[] = {0, 0, 0xa0, 0x800, 0x10000};
  if (text[0] < 0x80) return text[0] >= ' ' && text[0] != 0x7f;
  if (text[0] < 0xc0 || text[0] > 0xf4) return 0;
  const int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
  unsigned code = text[0] & (0x7fU >> length);
  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xc0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3fU);
  }
  const bool reserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff;
  return code < smallest[length] || code > 0x10ffff || reserved ? 0 : length;
}

void text_clean(char *text) {
  while (*text) {
    const int length = character_length((const unsigned char *)text);
    if (length == 0) *text = '_';
    text += length ? length : 1;
  }
}

static int lower_case(int letter) {
  return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool same_but_for_case(const char *a, const char *b) {
  while (*a && lower_case(*a) == lower_case(*b)) a++, b++;
  return !*a && !*b;
}

static void fit_to_file_name(char *name) {
  if (strlen(name) > MAX_FILE_STEM) name[MAX_FILE_STEM] = '\0';
  for (char *c = name; *c; c++) {
    const bool plain = strchr("abcdefghijklmnopqrstuvwxyz0123456789-_.", lower_case(*c));
    if (!plain && (unsigned char)*c < 0x80) *c = '_';
  }
}

static bool looks_like_formula(const char *name) {
  const char first = name[strspn(name, " ")];
  return first && strchr("=+-@", first);
}

static bool is_taken(const char *name, const char *const *earlier, int count) {
  for (int i = 0; i < count; i++)
    if (same_but_for_case(name, earlier[i])) return true;
  return false;
}

StrakeStatus names_for_use(Arena *arena, const char *const *names, int count, NameUse use,
                           const char ***safe, StrakeError *error) {
  ALLOCATE(arena, *safe, count, error);
  for (int i = 0; i < count; i++) {
    const size_t room = strlen(names[i]) + SUFFIX_ROOM;
    char *name;
    ALLOCATE(arena, name, room, error);
    snprintf(name, room, "%s%s", use == NAME_IN_CSV && looks_like_formula(names[i]) ? "'" : "",
             names[i]);
    if (use == NAME_IN_FILE_NAME) fit_to_file_name(name);
    text_clean(name);
    const size_t length = strlen(name);
    for (int copy = 2; is_taken(name, *safe, i); copy++)
      snprintf(name + length, room - length, "-%d", copy);
    (*safe)[i] = name;
  }
  return STRAKE_OK;
}

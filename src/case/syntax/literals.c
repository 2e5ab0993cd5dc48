#include "case/syntax/literals.h"

#include "case/syntax/ascii.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long read_exponent(const char **text) {
  const char *at = *text;
  if (lower_case(*at) != 'e' && lower_case(*at) != 'd') return 0;
  const bool negative = *++at == '-';
  if (*at == '+' || *at == '-') at++;
  if (!is_digit(*at)) return 0;
  long exponent = 0;
  for (; is_digit(*at); at++)
    if (exponent < 100000) exponent = 10 * exponent + (*at - '0');
  *text = at;
  return negative ? -exponent : exponent;
}

StrakeStatus literal_read_number(const char **text, double *value, StrakeError *error) {
  /* strtod gets the digits with no decimal point, the one part that depends on the locale. */
  enum { MOST_DIGITS = 400 };
  char digits[MOST_DIGITS + 32];
  int count = 0, decimals = 0;
  const char *start = *text, *at = start;
  for (bool point = false; is_digit(*at) || (*at == '.' && !point); at++) {
    REQUIRE(count < MOST_DIGITS, error, STRAKE_BAD_INPUT, "a number has more than %d digits",
            MOST_DIGITS);
    if (*at == '.') {
      point = true;
      continue;
    }
    digits[count++] = *at;
    decimals += point;
  }
  REQUIRE(count > 0, error, STRAKE_BAD_INPUT, "expected a number at '%.20s'", start);
  snprintf(digits + count, sizeof digits - (size_t)count, "e%ld", read_exponent(&at) - decimals);
  *value = strtod(digits, NULL);
  REQUIRE(isfinite(*value), error, STRAKE_BAD_INPUT, "the number at '%.20s' is too large", start);
  *text = at;
  return STRAKE_OK;
}

size_t list_item_length(const char *text) {
  size_t length = 0;
  for (int depth = 0; text[length]; length++) {
    if (depth == 0 && (text[length] == ',' || text[length] == ')')) break;
    depth += (text[length] == '(') - (text[length] == ')');
  }
  return length;
}

static bool joins_whole_numbers(const char *start, const char *comma) {
  const char *before = comma, *after = comma + 1;
  while (before > start && is_digit(before[-1])) before--;
  while (is_digit(*after)) after++;
  if (before == comma || after == comma + 1 || *after == '.') return false;
  return before == start || (before[-1] != '.' && !is_letter(before[-1]));
}

StrakeStatus list_check_commas(const char *text, StrakeError *error) {
  const char *suspect = NULL;
  bool spaced = false;
  for (const char *item = text;;) {
    const char *comma = item + list_item_length(item);
    if (*comma != ',') break;
    if (!suspect && joins_whole_numbers(item, comma)) suspect = item + blank_length(item);
    spaced |= is_blank(comma[1]);
    item = comma + 1;
  }
  REQUIRE(!suspect || !spaced, error, STRAKE_BAD_INPUT,
          "'%.20s' looks like a decimal comma; write decimals with a point, or put a space after "
          "every comma of the list",
          suspect);
  return STRAKE_OK;
}

#include "mesh/gmsh/scanner.h"

#include <inttypes.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_TOKEN = 80 };

void scan_fail(Scanner *scanner, const char *format, ...) {
  if (scanner->status != STRAKE_OK) return;
  char cause[sizeof scanner->error->message];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  size_t line = 1;
  for (const char *c = scanner->file; c < scanner->at && !scanner->binary; c++) line += *c == '\n';
  scanner->status =
      FAIL(scanner->error, STRAKE_BAD_INPUT, "%s %zu: %s", scanner->binary ? "byte" : "line",
           scanner->binary ? (size_t)(scanner->at - scanner->file) : line, cause);
  scanner->at = scanner->end;
}

bool scan_more(Scanner *scanner) {
  while (!scanner->binary && scanner->at < scanner->end && is_blank(*scanner->at)) scanner->at++;
  return scanner->at < scanner->end;
}

bool scan_word(Scanner *scanner, const char *word) {
  const size_t length = strlen(word);
  if (!scan_more(scanner) || (size_t)(scanner->end - scanner->at) < length ||
      memcmp(scanner->at, word, length) != 0)
    return false;
  scanner->at += length;
  return true;
}

void scan_skip_line(Scanner *scanner) {
  while (scanner->at < scanner->end && *scanner->at != '\n' && *scanner->at != '\r') scanner->at++;
  if (scanner->at < scanner->end && *scanner->at++ == '\r' && scanner->at < scanner->end &&
      *scanner->at == '\n')
    scanner->at++;
}

static void fail_short(Scanner *scanner) {
  scan_fail(scanner, "the section ends before all that its header counts; the file is cut short or "
                     "damaged, so export it again");
}

/* Copies the next word, with '?' for what cannot be shown, and returns its length. */
static int peek_token(const Scanner *scanner, char token[MAX_TOKEN]) {
  int length = 0;
  for (const char *c = scanner->at; c < scanner->end && !is_blank(*c) && length < MAX_TOKEN - 1;
       c++)
    token[length++] = (char)(*c > ' ' && *c <= '~' ? *c : '?');
  token[length] = '\0';
  return length;
}

static void fail_token(Scanner *scanner, const char *expected) {
  char token[MAX_TOKEN];
  peek_token(scanner, token);
  scan_fail(scanner, "expected %s but found \"%s\"; %s", expected, token,
            strchr(token, ',') ? "write a decimal point, and spaces between numbers"
                               : "mend the line or export the mesh again");
}

static uint64_t binary_bits(Scanner *scanner, int bytes) {
  if (scanner->end - scanner->at < bytes) {
    fail_short(scanner);
    return 0;
  }
  const char *from = scanner->at;
  scanner->at += bytes;
  if (bytes == sizeof(uint32_t)) {
    uint32_t bits;
    memcpy(&bits, from, sizeof bits);
    return scanner->swapped ? __builtin_bswap32(bits) : bits;
  }
  uint64_t bits;
  memcpy(&bits, from, sizeof bits);
  return scanner->swapped ? __builtin_bswap64(bits) : bits;
}

static int64_t text_integer(Scanner *scanner, int64_t largest) {
  if (!scan_more(scanner)) {
    fail_short(scanner);
    return 0;
  }
  const bool negative = *scanner->at == '-';
  const char *digits = scanner->at + (negative || *scanner->at == '+'), *c = digits;
  int64_t value = 0;
  bool large = false;
  for (; c < scanner->end && *c >= '0' && *c <= '9' && !large; c++)
    large = __builtin_mul_overflow(value, 10, &value) ||
            __builtin_add_overflow(value, *c - '0', &value) || value > largest;
  if (large || c == digits || (c < scanner->end && !is_blank(*c))) {
    fail_token(scanner, large ? "a smaller number" : "a whole number");
    return 0;
  }
  scanner->at = c;
  return negative ? -value : value;
}

int scan_int(Scanner *scanner) {
  return scanner->binary ? (int32_t)binary_bits(scanner, sizeof(int32_t))
                         : (int)text_integer(scanner, INT_MAX);
}

int64_t scan_size(Scanner *scanner) {
  return scanner->binary ? (int64_t)binary_bits(scanner, scanner->size_bytes)
                         : text_integer(scanner, INT64_MAX);
}

double scan_real(Scanner *scanner) {
  double value;
  if (scanner->binary) {
    const uint64_t bits = binary_bits(scanner, sizeof bits);
    memcpy(&value, &bits, sizeof value);
    return value;
  }
  if (!scan_more(scanner)) {
    fail_short(scanner);
    return 0;
  }
  char token[MAX_TOKEN], *rest;
  const int length = peek_token(scanner, token);
  value = strtod_l(token, &rest, scanner->locale);
  if (*rest == 'd' || *rest == 'D') { /* Fortran's exponent */
    *rest = 'e';
    value = strtod_l(token, &rest, scanner->locale);
  }
  if (*rest != '\0' || length == MAX_TOKEN - 1) {
    fail_token(scanner, "a number");
    return 0;
  }
  scanner->at += length;
  return value;
}

void scan_skip_reals(Scanner *scanner, int count) {
  for (int i = 0; i < count && scanner->status == STRAKE_OK; i++) scan_real(scanner);
}

int scan_check_count(Scanner *scanner, int64_t count, int64_t limit, const char *things) {
  if (count < 0 || count > limit)
    scan_fail(scanner,
              "the file claims %" PRId64 " %s, outside the limit of %" PRId64
              "; it is damaged or too large",
              count, things, limit);
  else if (count > (scanner->end - scanner->at) / 2)
    scan_fail(scanner,
              "the file claims %" PRId64 " %s but has no room for them; it is cut short or "
              "damaged, so export it again",
              count, things);
  return scanner->status == STRAKE_OK ? (int)count : 0;
}

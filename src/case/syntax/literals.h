/* Numbers and lists as people write them. */
#ifndef STRAKE_CASE_SYNTAX_LITERALS_H
#define STRAKE_CASE_SYNTAX_LITERALS_H

#include "base/error.h"

#include <stddef.h>

/* Reads an unsigned decimal number, with `e` or Fortran's `d` before any exponent, in any locale,
 * and moves `*text` past it. */
StrakeStatus literal_read_number(const char **text, double *value, StrakeError *error);

/* The length of a list's first item, up to a comma or closing bracket outside other brackets. */
size_t list_item_length(const char *text);

/* Refuses a list, such as `0, 1,5`, whose spacing shows that it may hold a decimal comma. */
StrakeStatus list_check_commas(const char *text, StrakeError *error);

#endif

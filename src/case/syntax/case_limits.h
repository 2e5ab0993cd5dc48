/* What a case may hold. docs/case-reference.md states the same figures. */
#ifndef STRAKE_CASE_SYNTAX_CASE_LIMITS_H
#define STRAKE_CASE_SYNTAX_CASE_LIMITS_H

enum {
  MAX_CASE_BYTES = 8 << 20,
  MAX_CASE_LINE = 1 << 20, /* bytes, with its continuations */
  MAX_CASE_NAME = 200,     /* bytes, of a section or key */
  MAX_CASE_SECTIONS = 10000,
  MAX_CASE_CONSTANTS = 1000,
  MAX_NESTING = 100,
  MAX_OPERATIONS = 1000000, /* in all the expressions of a case, constants written out */
  MAX_GENERATED_CELLS = 10000000,
};

#endif

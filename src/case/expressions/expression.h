/* Arithmetic on numbers, constants, position and time, compiled to the steps of a stack machine. */
#ifndef STRAKE_CASE_EXPRESSIONS_EXPRESSION_H
#define STRAKE_CASE_EXPRESSIONS_EXPRESSION_H

#include "base/arena.h"
#include "base/dimension.h"

#include <stdbool.h>

typedef struct {
  const struct Instruction *code; /* NULL: absent */
  int length;
  bool uses_position, uses_time;
} Expression;

/* A name from [constants]. It may use other names, in any order, and position and time. */
typedef struct {
  const char *name, *text;
  Expression expression;
  bool compiling;
} Definition;

/* Starts with only its first three members set. */
typedef struct {
  Arena *arena; /* holds compiled code */
  int count;
  Definition *definitions;
  const Definition *failed; /* the one whose own text an error is about, if any */
  int nesting, operations;
} Scope;

/* Errors give the cause; the caller adds the place. */
StrakeStatus expression_compile(Scope *scope, const char *text, Expression *expression,
                                StrakeError *error);
StrakeStatus expression_define(Scope *scope, Definition *definition, StrakeError *error);
/* For a text that must be one finite number. */
StrakeStatus expression_number(Scope *scope, const char *text, double *value, StrakeError *error);

/* Allocates nothing and is safe from many threads. An invalid operation gives NaN, which
 * comparisons, min and max pass on. */
double expression_evaluate(const Expression *expression, const double position[DIM], double time);

/* True for pi, the variables and the operators that are words. */
bool expression_reserves(const char *name);

#endif
